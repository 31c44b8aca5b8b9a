package org.pathproof.bgp.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class TimersTest {
  private final Timers timers = new Timers(0);

  @Test
  void aConnectionWithoutAnOpenIsGivenUpAfterHalfAMinute() {
    assertThat(secondsUntilHoldExpires()).isEqualTo(30);
  }

  @Test
  void theAgreedHoldTimeReplacesTheWaitForAnOpen() {
    timers.agree(Duration.ofSeconds(90), Duration.ofSeconds(180));

    assertThat(secondsUntilHoldExpires()).isEqualTo(90);
  }

  private long secondsUntilHoldExpires() {
    Duration now = Duration.ZERO;
    while (now.toHours() == 0 && timers.tick(now.toNanos(), false) != Timers.Due.HOLD) {
      now = now.plus(Limits.TICK);
    }
    return now.toSeconds();
  }
}
