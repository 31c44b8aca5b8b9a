package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "routes", description = "List paths and their verdicts.")
final class RoutesCommand extends Subcommand {
  @Mixin RouteFilter filter;

  @Option(
      names = "--state",
      paramLabel = "STATE",
      description = "notrequested, pending, valid or invalid.")
  @Nullable String state;

  @Override
  void run(PrintWriter out) throws IOException {
    filter.list(state, out);
  }

  @Command(name = "pending", description = "List the paths that have no verdict yet.")
  static final class Pending extends Subcommand {
    @Mixin RouteFilter filter;

    @Override
    void run(PrintWriter out) throws IOException {
      filter.list("pending", out);
    }
  }
}
