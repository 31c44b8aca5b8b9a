package org.pathproof.traceback.collect;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.pathproof.model.IpAddress;
import org.pathproof.traceback.wire.Trace;

/**
 * Algorithm 1 for one window, from a list of all messages, with paths as text. As in the collector,
 * an inconsistent path starts its flow afresh.
 */
final class NaiveAlgorithm {
  private final Map<IpAddress, List<Trace>> flows = new HashMap<>();
  private final Set<Long> neighbors;
  private final Set<Long> participants;
  final Set<String> findings = new TreeSet<>();

  NaiveAlgorithm(Set<Long> neighbors, Set<Long> participants) {
    this.neighbors = neighbors;
    this.participants = new HashSet<>(participants);
  }

  private static String text(List<Long> path) {
    return " " + Finding.names(path, " ");
  }

  private static List<Long> longest(List<Trace> flow) {
    return flow.stream()
        .map(Trace::path)
        .max(Comparator.comparingInt(List::size))
        .orElse(List.of(1L));
  }

  void accept(Trace trace) {
    String path = text(trace.path());
    if (!path.endsWith(" AS1")) {
      findings.add("FALSE_ORIGIN " + trace.origin());
    } else if (neighbors.stream().noneMatch(as -> path.endsWith(" AS" + as + " AS1"))) {
      findings.add("LAST_HOP " + trace.path().get(trace.path().size() - 2));
    } else {
      participants.add(trace.sender());
      List<Trace> flow = flows.computeIfAbsent(trace.source(), source -> new ArrayList<>());
      if (!path.endsWith(text(longest(flow))) && !text(longest(flow)).endsWith(path)) {
        findings.add("INCONSISTENT " + trace.sender());
        flow.clear();
      }
      flow.add(trace);
      findSilence(flow);
    }
  }

  /** At equal rates, (2/3)^35 is the first power below one in a million. */
  private void findSilence(List<Trace> flow) {
    for (long as : longest(flow)) {
      Map<Long, Long> namedBy =
          flow.stream()
              .filter(trace -> trace.path().contains(as))
              .collect(Collectors.groupingBy(Trace::sender, Collectors.counting()));
      if (participants.contains(as)
          && !namedBy.containsKey(as)
          && Collections.max(namedBy.values()) >= 35) {
        findings.add("SILENT " + as);
      }
    }
  }
}
