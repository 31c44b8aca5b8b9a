package org.pathproof.traceback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.traceback.Traces.NOW;
import static org.pathproof.traceback.Traces.key;
import static org.pathproof.traceback.Traces.trace;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.Leg;
import org.pathproof.traceback.wire.Message;

class RelayRulesTest {
  private final RelayRules rules =
      new RelayRules(
          3,
          new TracebackSettings.Relaying(
              10, Map.of(7L, List.of(key(70), key(7)), 8L, List.of(key(8)))));

  private static Message request(long as, Instant time) {
    return Message.of(trace(as + " 1", time, 3), key(as)).on(Leg.TO_RELAY);
  }

  @Test
  void relaysOnlyWhatAPeerSignedForThisRelay() {
    assertThat(rules.admit(request(9, NOW), NOW)).isEqualTo(Fate.REFUSED);
    assertThat(rules.admit(Message.of(trace("7 1", NOW, 3), null).on(Leg.TO_RELAY), NOW))
        .isEqualTo(Fate.REFUSED);
    assertThat(rules.admit(Message.of(trace("7 1", NOW, 3), key(8)).on(Leg.TO_RELAY), NOW))
        .isEqualTo(Fate.REFUSED);
    assertThat(rules.admit(Message.of(trace("7 1", NOW, 4), key(7)).on(Leg.TO_RELAY), NOW))
        .isEqualTo(Fate.NOT_OURS);
    assertThat(rules.admit(request(7, NOW).on(Leg.RELAYED), NOW)).isEqualTo(Fate.NOT_OURS);
    assertThat(rules.admit(request(7, NOW), NOW)).isEqualTo(Fate.ACCEPTED);
  }

  @Test
  void neverRelaysAMessageTwiceEvenFromAClockThatIsAhead() {
    Message early = request(7, NOW.plusSeconds(60));
    assertThat(rules.admit(early, NOW.minusSeconds(1))).isEqualTo(Fate.STALE);
    assertThat(rules.admit(early, NOW)).isEqualTo(Fate.ACCEPTED);
    for (int second = 1; second <= 200; second++) {
      Instant now = NOW.plusSeconds(second);
      assertThat(rules.admit(request(7, now.plusNanos(1)), now)).isEqualTo(Fate.ACCEPTED);
      assertThat(rules.admit(early, now)).isEqualTo(second <= 120 ? Fate.DUPLICATE : Fate.STALE);
    }
  }

  @Test
  void limitsEachPeerByItself() {
    long relayed =
        IntStream.range(0, 2_000)
            .mapToObj(NOW::plusMillis)
            .filter(now -> rules.admit(request(7, now), now) == Fate.ACCEPTED)
            .count();
    assertThat(relayed).isBetween(29L, 30L);
    Instant end = NOW.plusSeconds(2);
    assertThat(rules.admit(request(8, end), end)).isEqualTo(Fate.ACCEPTED);
  }
}
