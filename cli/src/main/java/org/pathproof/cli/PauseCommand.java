package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "pause",
    description = "Take back every verdict and steered route. Probing goes on.")
class PauseCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ApiClient api;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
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
    return 0;
  }

  @Command(name = "resume", description = "Enforce verdicts again after a pause.")
  static final class Resume extends PauseCommand {}
}
