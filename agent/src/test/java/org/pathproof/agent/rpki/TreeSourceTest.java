package org.pathproof.agent.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TreeSourceTest {
  @ParameterizedTest
  @CsvSource({"3600, 300", "200, 141", "59, 60", "0, 1", "-500, 1"})
  void aRenewalIsLookedForBeforeAnExpiryAndAfterIt(long expiresIn, long pause) {
    Instant now = Instant.EPOCH;
    assertThat(TreeSource.pause(now, now.plusSeconds(expiresIn), Duration.ofMinutes(5)))
        .hasSeconds(pause);
  }

  @Test
  void withNothingToExpireThePauseIsTheRefresh() {
    assertThat(TreeSource.pause(Instant.EPOCH, Instant.MAX, Duration.ofMillis(200))).hasMillis(200);
  }
}
