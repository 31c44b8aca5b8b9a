package org.pathproof.agent.cli;

import org.pathproof.agent.config.Config;
import org.pathproof.agent.routerconfig.RouterConfigs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "router-config", description = "Print the configuration that a router needs.")
final class RouterConfigCommand implements Runnable {
  @Spec CommandSpec spec;
  @Mixin ConfigOption configuration;

  @Parameters(paramLabel = "ROUTER", description = "The router's name in the configuration file.")
  String router;

  @Override
  public void run() {
    Config config = configuration.load();
    spec.commandLine().getOut().print(RouterConfigs.generate(config, config.router(router)));
  }
}
