package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.pathproof.model.Family;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;

/** Exact-length records on few prefixes, so that they often nest and coincide. */
final class RandomRecords {
  static final List<Prefix> PREFIXES = prefixes();
  static final int ORIGINS = 2;

  private RandomRecords() {}

  private static List<Prefix> prefixes() {
    List<Prefix> all = new ArrayList<>(List.of(Prefix.FIRST, Prefix.parse("2001:db8::/126")));
    for (int i = 0; i < all.size(); i++) {
      Prefix prefix = all.get(i);
      if (prefix.length() < (prefix.family() == Family.IPV4 ? 3 : 128)) {
        all.add(prefix.half(false));
        all.add(prefix.half(true));
      }
    }
    return List.copyOf(all);
  }

  static Set<Vrp> set(Random random) {
    Set<Vrp> records = new TreeSet<>();
    for (int i = random.nextInt(16); i > 0; i--) {
      records.add(
          Vrp.exact(PREFIXES.get(random.nextInt(PREFIXES.size())), 1 + random.nextInt(ORIGINS)));
    }
    return records;
  }

  static VrpDelta difference(Set<Vrp> from, Set<Vrp> to) {
    return new VrpDelta(
        to.stream().filter(vrp -> !from.contains(vrp)).toList(),
        from.stream().filter(vrp -> !to.contains(vrp)).toList());
  }

  static boolean invalid(Set<Vrp> records, Prefix route, long origin) {
    List<Vrp> covering = records.stream().filter(vrp -> vrp.prefix().contains(route)).toList();
    return !covering.isEmpty()
        && covering.stream()
            .noneMatch(vrp -> vrp.asn() == origin && route.length() <= vrp.maxLength());
  }

  /** Applies a delta, and checks that a route that is good before and after is good now. */
  static void applySafely(Set<Vrp> records, VrpDelta delta, Set<Vrp> before, Set<Vrp> after) {
    for (Vrp vrp : delta.announced()) {
      assertThat(records.add(vrp)).isTrue();
    }
    for (Vrp vrp : delta.withdrawn()) {
      assertThat(records.remove(vrp)).isTrue();
    }
    for (Prefix route : PREFIXES) {
      for (long origin = 1; origin <= ORIGINS + 1; origin++) {
        if (invalid(records, route, origin)
            && !invalid(before, route, origin)
            && !invalid(after, route, origin)) {
          throw new AssertionError(
              "%s from AS%d is invalid in %s, between %s and %s"
                  .formatted(route, origin, records, before, after));
        }
      }
    }
  }
}
