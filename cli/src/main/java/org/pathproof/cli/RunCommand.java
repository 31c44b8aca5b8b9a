package org.pathproof.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = "Run the agent. 'pathproof reload' or SIGHUP reloads the configuration.")
final class RunCommand implements Callable<Integer> {
  @Mixin ConfigOption configuration;

  @Option(
      names = "--baseline",
      paramLabel = "FILE",
      description = "MRT files to learn from, unless a model is stored. Can be repeated.")
  List<Path> baseline = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    AgentService service = new AgentService(configuration.file, baseline);
    return Daemon.runUntilSignal(service, service.reloads);
  }
}
