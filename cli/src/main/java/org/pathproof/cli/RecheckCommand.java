package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "recheck", description = "Probe the paths of a prefix now, and end their damping.")
final class RecheckCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ApiClient api;
  @Mixin PrefixArgument subject;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    api.print(
        subject.addTo(api).change("POST", "recheck"),
        out,
        answer ->
            out.printf(
                "Probing %s of %s.%n",
                Words.count(answer.path("paths").asLong(), "path"), Words.field(answer, "prefix")));
    return 0;
  }
}
