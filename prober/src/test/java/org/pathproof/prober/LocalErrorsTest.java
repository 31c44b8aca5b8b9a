package org.pathproof.prober;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;

class LocalErrorsTest {
  private static final ProbeTarget BROKEN = via("192.0.2.2");
  private static final ProbeTarget SOUND = via("192.0.2.6");
  private static final ProbeResult REACHED = ProbeResult.reached("echo", Duration.ofMillis(1));

  private final LocalErrors errors = new LocalErrors();

  private static ProbeTarget via(String nextHop) {
    return new ProbeTarget(
        new Egress(IpAddress.parse(nextHop), null, null, null), IpAddress.parse("203.0.113.1"));
  }

  @Test
  void anErrorStaysUntilItsOwnProbeGetsOut() {
    errors.observe(BROKEN, ProbeResult.localError("the link is down"), 1_000);
    errors.observe(SOUND, REACHED, 2_000);
    assertThat(errors.describe(8_000))
        .contains("7 s ago", "203.0.113.1", "192.0.2.2", "the link is down");
    errors.observe(BROKEN, ProbeResult.unreachable("no answer"), 9_000);
    assertThat(errors.describe(9_000)).isNull();
  }

  @Test
  void anErrorThatIsNotRepeatedIsForgotten() {
    errors.observe(BROKEN, ProbeResult.localError("the link is down"), 0);
    assertThat(errors.describe(60_000)).isNotNull();
    assertThat(errors.describe(60_001)).isNull();
  }
}
