package org.pathproof.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.api.JournalCall;
import org.pathproof.config.ConfigException;
import org.pathproof.config.Values;
import org.pathproof.model.Text;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that {@code history} and {@code alerts} share, and the call that they make up. */
final class JournalSource {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Mixin ApiClient api;

  @Option(
      names = "--journal",
      paramLabel = "FILE",
      description = "Read this journal.db, and not through an agent.")
  @Nullable Path file;

  @Option(names = "--csv", description = "Print CSV.")
  boolean csv;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "From this time: like 2030-01-31T18:00Z, '10m ago' or -2h.")
  @Nullable String since;

  @Option(names = "--until", paramLabel = "TIME", description = "Up to this time.")
  @Nullable String until;

  @Option(names = "--limit", paramLabel = "N", description = "At most so many (default: 1000).")
  @Nullable String limit;

  private final Map<String, String> parameters = new LinkedHashMap<>();
  private boolean warned;

  /** Adds a parameter to the next call, unless it is null. */
  JournalSource with(String name, @Nullable Object value) {
    if (value != null) {
      parameters.put(name, value.toString());
    }
    return this;
  }

  JournalSource withBounds() {
    return with("since", since).with("until", until).with("limit", limit);
  }

  boolean hasParameters() {
    return !parameters.isEmpty();
  }

  JsonNode get(JournalCall call) throws IOException {
    if (csv && api.json) {
      throw new ConfigException("give either --json or --csv, not both");
    }
    Map<String, String> given = Map.copyOf(parameters);
    parameters.clear();
    if (file != null) {
      return call.answer(file, given);
    }
    given.forEach(api::with);
    JsonNode answer = api.get(Values.label(call));
    if (answer.hasNonNull("warning") && !warned) {
      warned = true;
      command
          .commandLine()
          .getErr()
          .println("pathproof: warning: " + Text.printable(answer.path("warning").asText()));
    }
    return answer;
  }
}
