package org.pathproof.rpki.rp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.rpki.ca.Fixtures.NOW;
import static org.pathproof.rpki.ca.Fixtures.validateLocal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.rpki.ca.Fixtures;

class ExpiryTest {
  /** Whichever certificate or manifest of a chain ends first, ageing a result equals a new run. */
  @Test
  void aRecordEndsWithTheFirstThingAboveIt(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 4; round++) {
      Path dir = Files.createDirectory(folder.resolve("round" + round));
      List<Duration> lifetimes =
          new ArrayList<>(IntStream.rangeClosed(2, 6).mapToObj(Duration::ofHours).toList());
      Collections.shuffle(lifetimes, random);
      lifetimes.add(List.of(0, 1, 3, 4).get(round), Duration.ofHours(1));
      Fixtures.writeChain(dir, lifetimes.subList(0, 3), lifetimes.subList(3, 6));
      Validation first = validateLocal(dir, NOW);
      assertThat(first.rpvs()).hasSize(3);
      assertThat(first.at(NOW.plusSeconds(3599))).isSameAs(first);
      for (int hours = 1; hours <= 6; hours++) {
        Instant later = NOW.plus(Duration.ofHours(hours));
        assertThat(first.at(later).rpvs()).isEqualTo(validateLocal(dir, later).rpvs());
      }
    }
  }
}
