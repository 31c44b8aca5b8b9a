package org.pathproof.cli;

import java.util.List;
import org.pathproof.config.Config;
import org.pathproof.config.Values;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "check-config",
    description = "Check a configuration file and the files that it names.")
final class CheckConfigCommand implements Runnable {
  @Spec CommandSpec spec;
  @Mixin ConfigOption configuration;

  @Override
  public void run() {
    Config config = configuration.load();
    List<String> files = new DataFiles(config).summary();
    spec.commandLine()
        .getOut()
        .printf(
            "%s is good: %s, %s; probes: %s; pending: %s; invalid: %s%n",
            configuration.file,
            Words.count(config.routers().size(), "router"),
            Words.count(config.targets().size(), "target"),
            config.probe().enabled() ? Values.label(config.probe().settings().method()) : "off",
            Values.label(config.policy().pending()),
            Values.label(config.policy().invalid()));
    files.forEach(spec.commandLine().getOut()::println);
  }
}
