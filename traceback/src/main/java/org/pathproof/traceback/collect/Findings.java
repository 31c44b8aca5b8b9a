package org.pathproof.traceback.collect;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pathproof.model.Prefix;

/** The findings that stand. Each lasts a window beyond its evidence, which limits their churn. */
final class Findings {
  static final int MOST_AUTHENTICATED = 1_024;

  /** For each kind. */
  static final int MOST_UNAUTHENTICATED = 16;

  /** Time for the router to tell us of a new neighbour. */
  static final Duration LAST_HOP_DELAY = Duration.ofSeconds(5);

  private record Key(
      Finding.Kind kind, Prefix prefix, long suspect, List<Long> silent, boolean authenticated) {}

  private record Entry(Finding finding, Instant first, Instant last) {}

  private record Quota(Finding.Kind kind, boolean authenticated) {}

  private final Map<Quota, Map<Key, Entry>> quotas = new LinkedHashMap<>();
  private final Duration window;
  private long overLimit;

  Findings(Duration window) {
    this.window = window;
  }

  public void add(Finding finding, Instant now) {
    Map<Key, Entry> entries =
        quotas.computeIfAbsent(
            new Quota(finding.kind(), finding.authenticated()), quota -> new LinkedHashMap<>());
    Key key =
        new Key(
            finding.kind(),
            finding.prefix(),
            finding.suspect(),
            finding.silent(),
            finding.authenticated());
    Entry entry = entries.get(key);
    if (entry != null) {
      entries.put(key, new Entry(entry.finding, entry.first, now));
    } else if (entries.size()
        < (finding.authenticated() ? MOST_AUTHENTICATED : MOST_UNAUTHENTICATED)) {
      entries.put(key, new Entry(finding, now, now));
    } else {
      overLimit++;
    }
  }

  List<Finding> standing(Set<Long> neighbors, Instant now) {
    List<Finding> standing = new ArrayList<>();
    quotas.forEach(
        (quota, entries) -> {
          boolean lastHop = quota.kind == Finding.Kind.LAST_HOP;
          entries
              .values()
              .removeIf(
                  entry ->
                      !now.isBefore(entry.last.plus(window))
                          || (lastHop && neighbors.contains(entry.finding.suspect())));
          entries.values().stream()
              .filter(entry -> !lastHop || !now.isBefore(entry.first.plus(LAST_HOP_DELAY)))
              .forEach(entry -> standing.add(entry.finding));
        });
    return standing;
  }

  long overLimit() {
    return overLimit;
  }
}
