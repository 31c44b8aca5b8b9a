package org.pathproof.cli;

import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "override",
    description =
        "Pin the verdict of a prefix's checked paths until a time. Without a prefix, list the"
            + " overrides.")
final class OverrideCommand extends Subcommand {
  @Mixin ApiClient api;

  @Parameters(index = "0", arity = "0..1", paramLabel = "PREFIX", description = "The prefix.")
  @Nullable Prefix prefix;

  @Option(names = "--state", paramLabel = "STATE", description = "valid or invalid.")
  @Nullable String state;

  @Option(names = "--for", paramLabel = "DURATION", description = "How long it lasts, like 2h.")
  @Nullable String duration;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "When it ends, like 2030-01-31T18:00Z.")
  @Nullable String until;

  @Option(
      names = "--peer",
      paramLabel = "ADDRESS",
      description = "Only the paths from this neighbour.")
  @Nullable IpAddress peer;

  @Option(names = "--router", paramLabel = "NAME", description = "Only on this router.")
  @Nullable String router;

  @Option(names = "--note", paramLabel = "TEXT", description = "Why; it is shown with the verdict.")
  @Nullable String note;

  @Option(names = "--clear", description = "End the override now.")
  boolean clear;

  @Override
  void run(PrintWriter out) throws IOException {
    boolean sets = Stream.of(state, duration, until, note).anyMatch(Objects::nonNull);
    if (prefix == null ? (sets || clear || peer != null) : clear ? sets : state == null) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "give a PREFIX, and either --clear or --state with --for or --until");
    }
    api.with("router", router)
        .with("prefix", prefix)
        .with("peer", peer)
        .with("state", state)
        .with("for", duration)
        .with("until", until)
        .with("note", note);
    if (prefix == null) {
      api.print(api.get("overrides"), out, overrides -> list(overrides, out));
    } else if (clear) {
      api.print(
          api.change("DELETE", "overrides"),
          out,
          answer -> {
            out.printf("Cleared %s.%n", Words.count(answer.path("cleared").asLong(), "override"));
            Words.warn(answer, out);
          });
    } else {
      api.print(
          api.change("POST", "overrides"),
          out,
          answer -> {
            out.printf(
                "%s of %s: %s until %s.%n",
                Words.count(answer.path("paths").asLong(), "path"),
                prefix,
                field(answer, "state"),
                field(answer, "until"));
            Words.warn(answer, out);
          });
    }
  }

  private static void list(JsonNode overrides, PrintWriter out) {
    Table table = new Table(out, "PREFIX", "ROUTER", "PEER", "STATE", "UNTIL", "NOTE");
    for (JsonNode override : overrides) {
      table.row(
          field(override, "prefix"),
          field(override, "router"),
          override.hasNonNull("peer") ? field(override, "peer") : "all",
          field(override, "state"),
          field(override, "until"),
          field(override, "note"));
    }
    table.flush();
  }
}
