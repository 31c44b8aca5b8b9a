package org.pathproof.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.pathproof.model.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "reload",
    description = "Have the agent read its configuration again, and say whether that worked.")
final class ReloadCommand implements Callable<Integer> {
  /** A reload may read large files, and restart the agent. */
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  @Spec CommandSpec spec;
  @Mixin ApiClient api;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    api.patience = PATIENCE;
    api.print(
        api.change("POST", "reload"),
        out,
        answer -> {
          String settings =
              answer
                  .path("restartedFor")
                  .valueStream()
                  .map(JsonNode::asText)
                  .collect(Collectors.joining(", "));
          out.println(
              settings.isEmpty()
                  ? "Reloaded."
                  : "Reloaded. The agent restarted from its stored state, for "
                      + Text.printable(settings)
                      + ".");
          for (JsonNode router : answer.path("outdatedRouters")) {
            out.println(
                "Apply the output of 'pathproof router-config "
                    + Text.printable(router.asText())
                    + "' again.");
          }
        });
    return 0;
  }
}
