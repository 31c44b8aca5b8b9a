package org.pathproof.policy.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;

class RouteTableTest {
  private record Key(Prefix prefix, Peer peer, View view, int pathId) {}

  private static final List<Prefix> ROOTS =
      Stream.of("0.0.0.0/0", "10.0.0.0/22", "::/0", "2001:db8::/59").map(Prefix::parse).toList();

  private final Neighbors neighbors = new Neighbors();
  private final RouteTable table = new RouteTable(neighbors);

  private static Prefix randomPrefix(Random random) {
    Prefix prefix = ROOTS.get(random.nextInt(ROOTS.size()));
    for (int depth = random.nextInt(11); depth > 0; depth--) {
      prefix = prefix.half(random.nextBoolean());
    }
    return prefix;
  }

  private Map<Key, PathAttributes> contents(Prefix from, Prefix last) {
    Map<Key, PathAttributes> found = new LinkedHashMap<>();
    for (Prefix cursor = from; cursor != null; ) {
      cursor =
          table.scan(
              cursor,
              last,
              100,
              route ->
                  assertThat(
                          found.put(
                              new Key(
                                  route.prefix(),
                                  route.neighbor().peer(),
                                  route.view(),
                                  route.pathId()),
                              route.attributes()))
                      .isNull());
    }
    assertThat(found.keySet().stream().map(Key::prefix).toList()).isSorted();
    return found;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void behavesLikeAMapAsItGrowsAndShrinks(int seed) {
    Random random = new Random(seed);
    Map<Key, PathAttributes> model = new HashMap<>();
    for (int i = 1; i <= 30_000; i++) {
      Peer peer = Peer.global(IpAddress.ipv4(random.nextInt(3)));
      Key key =
          new Key(
              randomPrefix(random),
              peer,
              random.nextBoolean() ? View.PRE : View.LOC,
              random.nextInt(2) - 1);
      Neighbor neighbor = neighbors.reported(peer, 1);
      Nlri nlri = new Nlri(key.prefix(), key.pathId());
      if (random.nextInt(4) > 0) {
        PathAttributes attributes = PathAttributes.of(AsPath.sequence(random.nextInt(50)), null);
        assertThat(table.put(neighbor, key.view(), nlri, attributes))
            .isEqualTo(!attributes.equals(model.put(key, attributes)));
      } else {
        assertThat(table.remove(neighbor, key.view(), nlri)).isEqualTo(model.remove(key) != null);
      }
      if (i % 5_000 == 0) {
        neighbors.retire(peer, 1, "down");
        model.keySet().removeIf(known -> known.peer().equals(peer));
        assertThat(contents(Prefix.FIRST, Prefix.LAST)).isEqualTo(model);
        sweep();
        assertThat(table.attributeSets()).isEqualTo(Set.copyOf(model.values()).size());
        assertThat(contents(key.prefix(), key.prefix().lastWithin()).keySet())
            .isEqualTo(
                model.keySet().stream()
                    .filter(known -> key.prefix().contains(known.prefix()))
                    .collect(Collectors.toSet()));
        assertThat(table.at(key.prefix()))
            .hasSize(
                (int)
                    model.keySet().stream()
                        .filter(known -> known.prefix().equals(key.prefix()))
                        .count());
      }
    }
    table.markAllStale();
    neighbors.expireAll();
    sweep();
    assertThat(contents(Prefix.FIRST, Prefix.LAST)).isEmpty();
    assertThat(table.attributeSets()).isZero();
    assertThat(table.staleRoutes()).isZero();
  }

  private void sweep() {
    for (Prefix cursor = Prefix.FIRST; cursor != null; ) {
      cursor = table.sweep(cursor, prefix -> {});
    }
    neighbors.reclaim();
  }

  @Test
  void onePrefixMayHaveMorePathsThanALeafHolds() {
    Neighbor neighbor = neighbors.reported(Peer.global(IpAddress.ipv4(1)), 1);
    List<Prefix> prefixes =
        Stream.of("10.1.0.0/16", "10.0.0.0/16", "10.2.0.0/16").map(Prefix::parse).toList();
    for (Prefix prefix : prefixes) {
      for (int pathId = 0; pathId < 1_000; pathId++) {
        table.put(
            neighbor, View.PRE, new Nlri(prefix, pathId), PathAttributes.of(AsPath.EMPTY, null));
      }
    }
    prefixes.forEach(prefix -> assertThat(table.at(prefix)).hasSize(1_000));
  }
}
