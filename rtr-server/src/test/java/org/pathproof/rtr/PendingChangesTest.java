package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;

class PendingChangesTest {
  private final PendingChanges pending = new PendingChanges();

  private void add(VrpDelta delta, RecordSet published) {
    pending.add(delta, published, new Receipts().open(new CompletableFuture<>()));
  }

  /** The target also moves while steps are still pending. */
  @Test
  void aGoodRouteIsNeverInvalidAtAnyPublishedSerial() {
    Random random = new Random(6);
    RecordSet published = new RecordSet(VrpSet.EMPTY);
    Set<Vrp> router = new TreeSet<>();
    Set<Vrp> target = Set.of();
    for (int round = 0; round < 1500; round++) {
      Set<Vrp> before = Set.copyOf(router);
      Set<Vrp> after = RandomRecords.set(random);
      add(RandomRecords.difference(target, after), published);
      target = after;
      int limit = 1 + random.nextInt(4);
      Set<Prefix> done = new HashSet<>();
      while (!pending.isEmpty() && random.nextInt(15) > 0) {
        VrpDelta step = pending.take(limit);
        published.apply(step);
        RandomRecords.applySafely(router, step, before, after);
        Set<Prefix> prefixes =
            Stream.concat(step.announced().stream(), step.withdrawn().stream())
                .map(Vrp::prefix)
                .collect(Collectors.toSet());
        assertThat(step.size() <= limit || prefixes.size() == 1).as("step size").isTrue();
        assertThat(prefixes).as("no prefix is split").isNotEmpty().allMatch(done::add);
      }
      assertThat(pending.size()).isEqualTo(RandomRecords.difference(router, target).size());
    }
  }

  @Test
  void clustersGoInOrderWithAdditionsUpAndThenRemovalsDown() {
    List<Vrp> old =
        Stream.of("10.0.0.0/8", "10.2.0.0/16", "12.0.0.0/8").map(ServerFixture::vrp).toList();
    List<Vrp> added =
        Stream.of("10.1.0.0/16", "10.1.1.0/24", "11.0.0.0/8").map(ServerFixture::vrp).toList();
    add(new VrpDelta(added, old), new RecordSet(VrpSet.of(old)));
    assertThat(pending.take(1)).isEqualTo(new VrpDelta(List.of(added.get(1)), List.of()));
    assertThat(pending.take(2)).isEqualTo(new VrpDelta(List.of(added.get(0)), List.of(old.get(0))));
    assertThat(pending.take(2)).isEqualTo(new VrpDelta(List.of(added.get(2)), List.of(old.get(1))));
    assertThat(pending.take(2)).isEqualTo(new VrpDelta(List.of(), List.of(old.get(2))));
  }
}
