package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "recheck", description = "Probe the paths of a prefix now, and end their damping.")
final class RecheckCommand extends Subcommand {
  @Mixin ApiClient api;
  @Mixin PrefixArgument subject;

  @Override
  void run(PrintWriter out) throws IOException {
    api.print(
        subject.addTo(api).change("POST", "recheck"),
        out,
        answer ->
            out.printf(
                "Probing %s of %s.%n",
                Words.count(answer.path("paths").asLong(), "path"), Words.field(answer, "prefix")));
  }
}
