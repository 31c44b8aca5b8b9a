package org.pathproof.checks.learning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;

class OwnersTest {
  private static final int PROBATION = 20;
  private static final List<Prefix> PREFIXES =
      Stream.of("20.0.0.0/16", "20.0.0.0/24", "1400::/24", "2a00::/56", "2a00::/64", "2a00::1/128")
          .map(Prefix::parse)
          .toList();

  @Test
  void agreesWithANaiveMap() {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      Owners owners = new Owners();
      Map<Prefix, Map<Long, Owner>> naive = new HashMap<>();
      PREFIXES.forEach(prefix -> naive.put(prefix, new HashMap<>()));
      for (int now = 0; now < 300; now++) {
        Prefix prefix = PREFIXES.get(random.nextInt(PREFIXES.size()));
        long asn = Vrp.MAX_ASN - random.nextInt(4);
        Trust trust = List.of(Trust.values()).get(random.nextInt(3));
        boolean aggregate = random.nextBoolean();
        owners.see(prefix, asn, aggregate, trust, now, PROBATION);
        Owner old = naive.get(prefix).get(asn);
        Integer since = old == null ? Integer.valueOf(now) : old.since();
        if (trust != Trust.NONE || since == null) {
          boolean trusted = since == null || trust == Trust.TRUSTED || now - since >= PROBATION;
          naive.get(prefix).put(asn, new Owner(asn, aggregate, trusted ? null : since, now));
        }
        if (random.nextInt(10) == 0) {
          int time = now;
          owners.forget(time - 40, time - 15);
          naive
              .values()
              .forEach(
                  map ->
                      map.values()
                          .removeIf(
                              owner ->
                                  owner.lastSeen() < time - (owner.since() == null ? 40 : 15)));
        }
        assertThat(owners.owns(prefix, asn)).isEqualTo(naive.get(prefix).containsKey(asn));
        naive.forEach(
            (each, expected) ->
                assertThat(new HashSet<>(owners.of(each)))
                    .isEqualTo(new HashSet<>(expected.values())));
      }
    }
  }
}
