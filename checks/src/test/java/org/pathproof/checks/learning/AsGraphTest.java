package org.pathproof.checks.learning;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class AsGraphTest {
  @Test
  void agreesWithANaivePruningOnRandomGraphs() {
    int withCoreAndClusters = 0;
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      RoutingModel model = new RoutingModel(LearningSettings.DEFAULTS);
      Map<Integer, Set<Integer>> naive = new HashMap<>();
      Set<Integer> transit = new HashSet<>();
      for (int paths = random.nextInt(40); paths > 0; paths--) {
        // Negative numbers stand for the upper half of the 4-byte range.
        int[] hops = random.ints(1 + random.nextInt(4), -15, 15).distinct().toArray();
        model.seePath(hops, Trust.TRUSTED);
        Arrays.stream(hops).forEach(hop -> naive.putIfAbsent(hop, new HashSet<>()));
        for (int i = 1; i < hops.length; i++) {
          naive.get(hops[i]).add(hops[i - 1]);
          naive.get(hops[i - 1]).add(hops[i]);
          transit.add(hops[i - 1]);
        }
      }
      Set<Integer> core = new HashSet<>(naive.keySet());
      for (int round = 0; round < naive.size(); round++) {
        Set<Integer> before = Set.copyOf(core);
        core.removeIf(asn -> naive.get(asn).stream().filter(before::contains).count() <= 2);
      }

      model.learnFor(Duration.ZERO);
      AsGraph graph = model.graph();
      assertThat(List.of(graph.ases(), graph.links(), graph.coreSize()))
          .containsExactly(
              naive.size(), naive.values().stream().mapToInt(Set::size).sum() / 2, core.size());
      for (int asn : naive.keySet()) {
        assertThat(graph.isCore(asn)).isEqualTo(core.contains(asn));
        assertThat(graph.givesTransit(asn)).isEqualTo(transit.contains(asn));
        if (!core.contains(asn)) {
          Set<Integer> cluster = new HashSet<>(Set.of(asn));
          for (int round = 0; round < naive.size(); round++) {
            Set.copyOf(cluster).forEach(member -> cluster.addAll(naive.get(member)));
            cluster.removeAll(core);
          }
          assertThat(graph.cluster(asn).toIntArray())
              .containsExactlyInAnyOrder(cluster.stream().mapToInt(Integer::intValue).toArray());
          withCoreAndClusters += !core.isEmpty() && cluster.size() > 1 ? 1 : 0;
        }
      }
    }
    assertThat(withCoreAndClusters).isGreaterThan(100);
  }
}
