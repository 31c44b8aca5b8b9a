package org.pathproof.policy.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ProbeTimersTest {
  @Test
  void probesComeOutAsFromASortedList() {
    Random random = new Random(1);
    List<SharedProbe> probes =
        LongStream.range(0, 200).mapToObj(id -> new SharedProbe(id, null)).toList();
    ProbeTimers timers = new ProbeTimers();
    List<SharedProbe> model = new ArrayList<>();
    for (int step = 0; step < 20_000; step++) {
      SharedProbe probe = probes.get(random.nextInt(probes.size()));
      boolean waited = model.remove(probe);
      if (random.nextInt(4) > 0) {
        timers.set(probe, random.nextInt(100));
        model.add(probe);
      } else {
        assertThat(timers.remove(probe)).isEqualTo(waited);
      }
      model.sort(
          Comparator.<SharedProbe>comparingLong(waiting -> waiting.dueAt)
              .thenComparingLong(waiting -> waiting.id));
      assertThat(timers.nextDue()).isEqualTo(model.isEmpty() ? Long.MAX_VALUE : model.get(0).dueAt);
      if (!model.isEmpty() && random.nextInt(5) == 0) {
        assertThat(timers.takeFirst()).isSameAs(model.remove(0));
      }
    }
  }
}
