package org.pathproof.cli;

import org.jspecify.annotations.Nullable;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.routers.RelayScripts;
import org.pathproof.routers.RouterConfigText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "router-config", description = "Print the configuration that a router needs.")
final class RouterConfigCommand implements Runnable {
  @Spec CommandSpec spec;
  @Mixin ConfigOption configuration;

  @Parameters(paramLabel = "ROUTER", description = "The router's name in the configuration file.")
  String router;

  enum Side {
    ROUTER,
    AGENT
  }

  @Option(
      names = "--egress",
      paramLabel = "SIDE",
      description =
          "For an agent on another host: print instead the shell commands for the 'router' or the"
              + " 'agent'.")
  @Nullable Side egress;

  @Option(
      names = "--exports",
      description = "For attestation on BIRD: print instead the export sessions.")
  boolean exports;

  @Override
  public void run() {
    Config config = configuration.load();
    RouterConfig chosen = config.router(router);
    if (exports) {
      spec.commandLine().getOut().print(RouterConfigText.exportSessions(config, chosen));
      return;
    }
    if (egress != null) {
      spec.commandLine()
          .getOut()
          .print(
              egress == Side.ROUTER
                  ? RelayScripts.forRouter(config, chosen)
                  : RelayScripts.forAgent(config, chosen));
      return;
    }
    spec.commandLine().getOut().print(RouterConfigText.generateForRunning(config, chosen));
    RouterConfigText.hints(config, chosen)
        .forEach(hint -> spec.commandLine().getErr().println("pathproof: note: " + hint));
  }
}
