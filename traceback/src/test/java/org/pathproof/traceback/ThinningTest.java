package org.pathproof.traceback;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThinningTest {
  @Test
  void followsTheLoadUpAndDown() {
    Thinning thinning = new Thinning(100);
    assertThat(second(thinning, 0, 100)).containsOnly(1);
    assertThat(second(thinning, 1, 1_000)).startsWith(1).endsWith(10);
    assertThat(second(thinning, 2, 1_000)).containsOnly(10);
    assertThat(second(thinning, 4, 50)).containsOnly(1);
  }

  private static int[] second(Thinning thinning, int second, int samples) {
    return IntStream.range(0, samples)
        .map(i -> thinning.next(Traces.NOW.plusSeconds(second)))
        .toArray();
  }
}
