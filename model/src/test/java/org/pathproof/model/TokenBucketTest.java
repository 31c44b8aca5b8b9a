package org.pathproof.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;

class TokenBucketTest {
  private static final Instant NOON = Instant.parse("2025-01-01T12:00:00Z");

  private final TokenBucket bucket = new TokenBucket(3, 3);

  @Test
  void aSecondGivesTheWholeRateAndAnAgeNoMore() {
    assertThat(bucket.tryTake(3, NOON)).isTrue();
    assertThat(bucket.tryTake(3, NOON.plusMillis(999))).isFalse();
    assertThat(bucket.tryTake(3, NOON.plusSeconds(1))).isTrue();
    assertThat(bucket.tryTake(4, NOON.plusSeconds(4_000_000_000L))).isFalse();
    assertThat(bucket.tryTake(3, NOON.plusSeconds(4_000_000_000L))).isTrue();
  }

  @Test
  void aClockThatIsSetBackNeitherFillsNorStallsIt() {
    assertThat(bucket.tryTake(3, NOON)).isTrue();
    assertThat(bucket.tryTake(1, NOON.minusSeconds(3600))).isFalse();
    assertThat(bucket.tryTake(3, NOON.minusSeconds(3599))).isTrue();
  }

  @Test
  void theDelayEndsWithTheNextTokenAndCountsWhatIsOwed() {
    for (int i = 0; i < 4; i++) {
      bucket.take(-5);
    }
    assertThat(bucket.delay(-5)).isEqualTo(666_666_667);
    assertThat(bucket.delay(666_666_661)).isOne();
    assertThat(bucket.delay(666_666_662)).isZero();
  }
}
