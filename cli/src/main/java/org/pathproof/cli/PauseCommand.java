package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "pause",
    description = "Take back every verdict and steered route. Probing goes on.")
class PauseCommand extends Subcommand {
  @Mixin ApiClient api;

  @Override
  void run(PrintWriter out) throws IOException {
    api.print(
        api.change("POST", spec.name()),
        out,
        answer -> {
          out.println(
              answer.path("paused").asBoolean()
                  ? "Paused: the routers are left to plain BGP until 'pathproof resume'."
                  : "Resumed: verdicts are enforced.");
          Words.warn(answer, out);
        });
  }

  @Command(name = "resume", description = "Enforce verdicts again after a pause.")
  static final class Resume extends PauseCommand {}
}
