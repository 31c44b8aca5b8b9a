package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RtrSettingsTest {
  @ParameterizedTest
  @CsvSource({
    "3, 300, 900, version must be 0 to 2",
    "1, 0, 900, refresh interval must be 1 to 86400 seconds",
    "1, 300, 599, expire interval must be 600 to 172800 seconds",
    "1, 900, 900, must be longer than the refresh"
  })
  void refusesWhatARouterWouldRefuse(int version, int refresh, int expire, String message) {
    Duration second = Duration.ofSeconds(1);
    assertThatThrownBy(
            () ->
                new RtrSettings(
                    version,
                    Duration.ofSeconds(refresh),
                    second,
                    Duration.ofSeconds(expire),
                    second,
                    0,
                    second))
        .hasMessageContaining(message);
  }
}
