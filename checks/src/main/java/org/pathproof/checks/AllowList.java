package org.pathproof.checks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.model.Prefix;
import org.pathproof.model.PrefixTrie;

/** The allow rules, each filed under one of its parts, so that a long list costs a route little. */
final class AllowList {
  private final PrefixTrie<List<AllowRule>> byPrefix = new PrefixTrie<>();

  /** By the origin, and else by both ends of the link. */
  private final Map<Long, List<AllowRule>> byAs = new HashMap<>();

  private final List<AllowRule> others = new ArrayList<>();

  AllowList(List<AllowRule> rules) {
    for (AllowRule rule : rules) {
      if (rule.prefix() != null) {
        List<AllowRule> filed =
            Objects.requireNonNullElseGet(byPrefix.get(rule.prefix()), ArrayList::new);
        filed.add(rule);
        byPrefix.put(rule.prefix(), filed);
      } else if (rule.origin() != null) {
        file(rule.origin(), rule);
      } else if (rule.link() != null) {
        file(rule.link().one(), rule);
        file(rule.link().other(), rule);
      } else {
        others.add(rule);
      }
    }
  }

  private void file(long asn, AllowRule rule) {
    byAs.computeIfAbsent(asn, unused -> new ArrayList<>()).add(rule);
  }

  boolean allows(Anomaly anomaly, Prefix prefix, long origin, int[] hops) {
    return Stream.concat(
            byPrefix.covering(prefix).stream(),
            Stream.of(
                byAs.getOrDefault(origin, List.of()),
                byAs.getOrDefault(anomaly.suspect(), List.of()),
                others))
        .flatMap(List::stream)
        .anyMatch(rule -> rule.allows(anomaly, prefix, origin, hops));
  }
}
