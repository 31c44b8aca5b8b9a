package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpSet;

class RecordSetTest {
  @Test
  void agreesWithAPlainSetAndItsSnapshotsNeverChange() {
    Random random = new Random(8);
    for (int round = 0; round < 300; round++) {
      Set<Vrp> model = RandomRecords.set(random);
      RecordSet records = new RecordSet(VrpSet.of(model));
      for (int change = 0; change < 5; change++) {
        Snapshot snapshot = records.snapshot();
        assertThat(records.snapshot()).isSameAs(snapshot);
        Set<Vrp> next = RandomRecords.set(random);
        records.apply(records.differenceTo(VrpSet.of(next)));
        assertThat(snapshot)
            .containsExactlyElementsOf(model.stream().sorted(Comparator.reverseOrder()).toList());
        assertThat(records.size()).isEqualTo(next.size());
        model.forEach(vrp -> assertThat(records.contains(vrp)).isEqualTo(next.contains(vrp)));
        model = next;
      }
    }
  }
}
