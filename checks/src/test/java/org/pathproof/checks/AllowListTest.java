package org.pathproof.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

class AllowListTest {
  private final Random random = new Random(1);

  private Prefix prefix() {
    return Prefix.of(IpAddress.ipv4(random.nextInt()), random.nextInt(4));
  }

  private long asn() {
    return 1L + random.nextInt(5);
  }

  private AllowRule rule() {
    return new AllowRule(
        random.nextBoolean() ? null : random.nextBoolean() ? AlertKind.LEAK : AlertKind.ORIGIN,
        random.nextBoolean() ? null : prefix(),
        random.nextBoolean() ? null : Long.valueOf(asn()),
        random.nextBoolean() ? null : new AllowRule.Link(asn(), asn()));
  }

  @Test
  void itAgreesWithTryingEveryRule() {
    for (int i = 0; i < 5_000; i++) {
      List<AllowRule> rules = Stream.generate(this::rule).limit(3).toList();
      int[] hops = {(int) asn(), (int) asn(), (int) asn()};
      Anomaly anomaly = new Anomaly(AlertKind.LEAK, Grade.HIGH, hops[random.nextInt(3)], "");
      Prefix prefix = prefix();
      assertThat(new AllowList(rules).allows(anomaly, prefix, hops[2], hops))
          .isEqualTo(rules.stream().anyMatch(rule -> rule.allows(anomaly, prefix, hops[2], hops)));
    }
  }
}
