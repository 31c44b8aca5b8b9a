package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;

class HistoryTest {
  /** No order can help between the records of one prefix, since each covers the other's route. */
  private static Collection<List<Vrp>> byPrefix(List<Vrp> records) {
    return records.stream()
        .collect(Collectors.groupingBy(Vrp::prefix, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  @Test
  void everyRetainedSetPlusItsDeltaIsTheCurrentSetAndSafePrefixByPrefix() {
    Random random = new Random(7);
    int retained = 6;
    long first = 0xffffffffL - 50;
    History history = new History(new Serial(first), retained, Integer.MAX_VALUE);
    List<Set<Vrp>> sets = new ArrayList<>(List.of(Set.of()));
    for (int now = 1; now < 120; now++) {
      Set<Vrp> current = RandomRecords.set(random);
      history.add(RandomRecords.difference(sets.get(now - 1), current));
      sets.add(current);
      for (int then = Math.max(0, now - retained); then <= now; then++) {
        Set<Vrp> before = sets.get(then);
        Set<Vrp> router = new TreeSet<>(before);
        VrpDelta delta = history.since((first + then) & 0xffffffffL);
        for (List<Vrp> run : byPrefix(delta.announced())) {
          RandomRecords.applySafely(router, new VrpDelta(run, List.of()), before, current);
        }
        for (List<Vrp> run : byPrefix(delta.withdrawn())) {
          RandomRecords.applySafely(router, new VrpDelta(List.of(), run), before, current);
        }
        assertThat(router).isEqualTo(current);
      }
      assertThat(history.since((first + now - retained - 1) & 0xffffffffL)).isNull();
    }
  }

  @Test
  void isBoundedByRecordsButKeepsTheNewestDelta() {
    History history = new History(new Serial(0), 100, 5);
    history.add(ServerFixture.announce(ServerFixture.A));
    history.add(new VrpDelta(ServerFixture.many(9), List.of()));
    assertThat(history.since(0)).isNull();
    assertThat(history.since(1).size()).isEqualTo(9);
  }
}
