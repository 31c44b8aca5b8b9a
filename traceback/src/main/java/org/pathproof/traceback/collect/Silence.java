package org.pathproof.traceback.collect;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;

/**
 * The third finding: an AS on a flow's path that never reports.
 *
 * <p>Say an AS before it on the path samples 1 packet in W, and it samples 1 in S, of which half
 * may be lost. If both see the traffic, then the next message from either is the earlier one's with
 * probability 2S / (2S + W), and the first n all are with that to the power of n. This holds
 * whenever it is looked at, so the rule can run at each message.
 */
final class Silence {
  private static final double CHANCE = 1e-6;
  private static final double DELIVERED = 0.5;

  private Silence() {}

  static boolean isUnlikely(Flow.Reports reports, long silentOneIn) {
    double silent = silentOneIn / DELIVERED;
    return Math.pow(silent / (silent + reports.oneIn()), (double) reports.messages()) < CHANCE;
  }

  /** The suspect is the last AS to report before the first silent one: it named them. */
  static @Nullable Finding find(Flow flow, Prefix prefix, Participants participants) {
    List<Long> path = flow.longest();
    List<Flow.Reports> before = new ArrayList<>();
    List<Long> silent = new ArrayList<>();
    boolean authenticated = true;
    long suspect = 0;
    for (long as : path.subList(0, path.size() - 1)) {
      Flow.Reports own = flow.reportsOf(as);
      Long oneIn = participants.oneIn(as);
      if (own != null) {
        before.add(own);
        suspect = silent.isEmpty() ? as : suspect;
      } else if (oneIn != null) {
        List<Flow.Reports> convincing =
            before.stream().filter(reports -> isUnlikely(reports, oneIn)).toList();
        if (!convincing.isEmpty()) {
          silent.add(as);
          // Anyone can make an AS that is not configured seem to take part.
          authenticated &=
              participants.isConfigured(as)
                  && convincing.stream().anyMatch(Flow.Reports::authenticated);
        }
      }
    }
    if (silent.isEmpty()) {
      return null;
    }
    return new Finding(
        Finding.Kind.SILENT,
        prefix,
        suspect,
        List.copyOf(silent),
        authenticated,
        path,
        "no report from "
            + Finding.names(silent, " and ")
            + ", known to take part and on the path "
            + Finding.names(path, " ")
            + " of "
            + flow.key
            + ", after "
            + before.stream().mapToLong(Flow.Reports::messages).sum()
            + " messages from other ASes on it");
  }
}
