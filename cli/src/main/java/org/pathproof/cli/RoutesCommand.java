package org.pathproof.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "routes", description = "List paths and their verdicts.")
final class RoutesCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin RouteFilter filter;

  @Option(
      names = "--state",
      paramLabel = "STATE",
      description = "notrequested, pending, valid or invalid.")
  @Nullable String state;

  @Override
  public Integer call() throws IOException {
    filter.list(state, spec.commandLine().getOut());
    return 0;
  }

  @Command(name = "pending", description = "List the paths that have no verdict yet.")
  static final class Pending implements Callable<Integer> {
    @Spec CommandSpec spec;
    @Mixin RouteFilter filter;

    @Override
    public Integer call() throws IOException {
      filter.list("pending", spec.commandLine().getOut());
      return 0;
    }
  }
}
