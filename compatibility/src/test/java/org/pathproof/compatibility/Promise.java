package org.pathproof.compatibility;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** What stays as a release had it. Each has a {@link Transcript}. */
enum Promise {
  /** Every command and flag, and whether it takes a value. */
  FLAGS,
  /** Its lines, but for comments, in their order. More may come between them. */
  ROUTER_CONFIG,
  /** The same lines. */
  RPV,
  /** Every route, field and metric, with its type and its words. */
  API,
  /** The same values, out of the release's state folder. */
  STATE;

  String file() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-') + ".txt";
  }

  boolean asksAnAgent() {
    return this == API || this == STATE;
  }

  /** The part of an answer that is promised, as the transcript has it. */
  String note(Answer answer, Set<String> without) {
    return switch (this) {
      case FLAGS -> Shapes.ofHelp(answer).toString();
      case ROUTER_CONFIG, RPV ->
          answer.status().equals("exit 0") ? answer.body().strip() : answer.status();
      case API -> Shapes.of(answer, without).toString();
      case STATE -> Shapes.json(answer.body(), without).toString();
    };
  }

  List<String> breaches(String recorded, String today) {
    return switch (this) {
      case FLAGS, API -> Shape.parse(recorded).breachesIn(Shape.parse(today));
      case ROUTER_CONFIG -> firstMissing(statements(recorded), statements(today));
      case RPV -> firstDifference(statements(recorded), statements(today));
      case STATE -> Shapes.ofValues(recorded).breachesIn(Shapes.ofValues(today));
    };
  }

  private static List<String> statements(String text) {
    return Stream.concat(
            text.lines()
                .map(line -> line.replaceFirst("(^|\\s)# .*", "").strip())
                .filter(line -> !line.matches("(!.*|description .*)?")),
            Stream.of("(the end)"))
        .toList();
  }

  private static List<String> firstMissing(List<String> recorded, List<String> today) {
    // A router that is steered now sends the agent its paths, where 0.1.0 had it send nothing.
    List<String> rest =
        today.stream()
            .map(line -> line.replace("PATHPROOF-PATHS out", "PATHPROOF-NOTHING out"))
            .toList();
    for (String line : recorded) {
      int at = rest.indexOf(line);
      if (at < 0) {
        return List.of("'" + line + "' is gone");
      }
      rest = rest.subList(at + 1, rest.size());
    }
    return List.of();
  }

  private static List<String> firstDifference(List<String> recorded, List<String> today) {
    int at = Arrays.mismatch(recorded.toArray(), today.toArray());
    return at < 0
        ? List.of()
        : List.of("'" + recorded.get(at) + "' is now '" + today.get(at) + "'");
  }
}
