package org.pathproof.traceback.collect;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.traceback.wire.Trace;

/** What is known of the traffic from one source to one destination: Algorithm 1's state. */
final class Flow {
  record Key(IpAddress source, IpAddress destination) {
    @Override
    public String toString() {
      return "traffic from " + source + " to " + destination;
    }
  }

  /** The messages of one AS. {@code oneIn} is the lowest that they stated. */
  record Reports(long messages, long oneIn, long previousAs, boolean authenticated) {
    Reports plus(Reports later) {
      return new Reports(
          messages + later.messages,
          Math.min(oneIn, later.oneIn),
          later.previousAs,
          authenticated && later.authenticated);
    }
  }

  final Key key;
  final Instant since;

  /** Whether it counts against the quota of authenticated messages. */
  final boolean reserved;

  private final Map<Long, Reports> reportsByAs = new HashMap<>();
  private List<Long> longest = List.of();

  Flow(Key key, Instant since, boolean reserved) {
    this.key = key;
    this.since = since;
    this.reserved = reserved;
  }

  /** Whether one of the two paths is the end of the other. */
  boolean agreesWith(List<Long> path) {
    int shared = Math.min(path.size(), longest.size());
    return path.subList(path.size() - shared, path.size())
        .equals(longest.subList(longest.size() - shared, longest.size()));
  }

  /** A path that does not agree replaces what was known, as routing may have changed. */
  void add(Trace trace, boolean authenticated) {
    if (!agreesWith(trace.path())) {
      reportsByAs.clear();
      longest = trace.path();
    } else if (trace.path().size() > longest.size()) {
      longest = trace.path();
    }
    reportsByAs.merge(
        trace.sender(),
        new Reports(1, trace.oneIn(), trace.previousAs(), authenticated),
        Reports::plus);
  }

  List<Long> longest() {
    return longest;
  }

  @Nullable Reports reportsOf(long as) {
    return reportsByAs.get(as);
  }

  boolean hasAuthenticatedWitness() {
    return reportsByAs.values().stream().anyMatch(Reports::authenticated);
  }
}
