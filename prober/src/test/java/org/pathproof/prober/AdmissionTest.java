package org.pathproof.prober;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.IpAddress;
import org.pathproof.model.TokenBucket;

class AdmissionTest {
  private long now;

  private Admission admission(int connections, int perSource, int rate, int ratePerSource) {
    return new Admission(new ServerLimits(connections, perSource, rate, ratePerSource), () -> now);
  }

  private static long admitted(Admission admission, String client, int tries) {
    return IntStream.range(0, tries).filter(i -> admission.enter(IpAddress.parse(client))).count();
  }

  @Test
  void connectionsAreLimitedPerSlash64AndInTotal() {
    Admission admission = admission(5, 2, 100, 100);
    assertThat(admitted(admission, "2001:db8::1", 9)).isEqualTo(2);
    assertThat(admitted(admission, "2001:db8::2", 9)).isZero();
    assertThat(admitted(admission, "2001:db8:0:1::1", 9)).isEqualTo(2);
    assertThat(admitted(admission, "192.0.2.1", 9)).isEqualTo(1);
    admission.leave(IpAddress.parse("2001:db8::1"));
    assertThat(admitted(admission, "2001:db8::2", 9)).isEqualTo(1);
  }

  @Test
  void greedySourceDoesNotSpendTheOthersRate() {
    Admission admission = admission(1000, 1000, 15, 10);
    assertThat(admitted(admission, "192.0.2.1", 500)).isEqualTo(10);
    assertThat(admitted(admission, "192.0.2.2", 500)).isEqualTo(5);
    now += Duration.ofMillis(300).toNanos();
    assertThat(admitted(admission, "192.0.2.1", 500)).isEqualTo(3);
  }

  @Test
  void leastRecentSourceIsForgotten() {
    Admission admission = admission(1_000_000, 10, 1_000_000, 1);
    assertThat(admitted(admission, "192.0.2.1", 2)).isEqualTo(1);
    for (int i = 0; i < Admission.REMEMBERED_SOURCES; i++) {
      assertThat(admission.enter(IpAddress.ipv4(i))).isTrue();
    }
    assertThat(admitted(admission, "192.0.2.1", 2)).isEqualTo(1);
  }

  @Test
  void pacerMatchesANaiveTokenBucket() {
    Random random = new Random(7);
    int burst = 5;
    long interval = 1000;
    long time = Long.MAX_VALUE - 1_000_000;
    TokenBucket pacer = new TokenBucket(1_000_000, burst);
    long credit = burst * interval;
    for (int i = 0; i < 20_000; i++) {
      long step = random.nextInt(random.nextInt(20) == 0 ? 10_000 : 900);
      time += step;
      credit = Math.min(burst * interval, credit + step);
      assertThat(pacer.delay(time)).isEqualTo(Math.max(0, interval - credit));
      if (credit >= interval) {
        pacer.take(time);
        credit -= interval;
      }
    }
  }
}
