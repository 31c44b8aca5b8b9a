package org.pathproof.policy.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;
import org.pathproof.policy.feed.FeedEffect;
import org.pathproof.policy.steer.Moves;
import org.pathproof.policy.steer.Steering;

/**
 * How steering stands. {@code wanted} counts every prefix with a cause to move, so also those that
 * are declined or under way.
 *
 * @param unchecked why it is not known how the router treats a copy; null if it is, or gets none
 * @param problems what keeps traffic on a bad path, each with its remedy
 */
public record SteeringReport(
    int wanted,
    int confirmed,
    int stuck,
    int declined,
    long retries,
    @Nullable String unchecked,
    List<String> problems) {
  private static final int LOOKED_AT = 1_000;
  private static final int MOST_CAUSES = 3;

  static SteeringReport of(Steering steering, Moves moves, FeedEffect effect) {
    List<String> problems = new ArrayList<>();
    String obstacle = steering.obstacle();
    if (obstacle != null && steering.declined().isEmpty()) {
      problems.add("steering is declined: " + obstacle);
    }
    describe(
        steering.declined(),
        "declined",
        prefix -> requireNonNull(steering.choice(prefix)).reason(),
        problems);
    describe(moves.stuck(), "stuck", moves::whyUnconfirmed, problems);
    if (!effect.stuck().isEmpty()) {
      problems.add(
          "the router does not treat "
              + some(effect.stuck().size(), effect.stuck().first())
              + " as its feed says; see with 'pathproof doctor' that each import policy calls the"
              + " agent's");
    }
    return new SteeringReport(
        moves.wanted() + steering.declined().size(),
        moves.confirmed().size(),
        moves.stuck().size(),
        steering.declined().size(),
        moves.retries(),
        steering.unchecked(),
        problems);
  }

  private static void describe(
      NavigableSet<Prefix> prefixes,
      String state,
      Function<Prefix, String> cause,
      List<String> problems) {
    Map<String, List<Prefix>> byCause =
        prefixes.stream()
            .limit(LOOKED_AT)
            .collect(Collectors.groupingBy(cause, LinkedHashMap::new, Collectors.toList()));
    byCause.entrySet().stream()
        .limit(MOST_CAUSES)
        .forEach(
            group ->
                problems.add(
                    "the move of "
                        + some(
                            byCause.size() == 1 ? prefixes.size() : group.getValue().size(),
                            group.getValue().get(0))
                        + " is "
                        + state
                        + ": "
                        + group.getKey()));
  }

  private static String some(int count, Prefix first) {
    return first + (count == 1 ? "" : " and " + (count - 1) + " more");
  }
}
