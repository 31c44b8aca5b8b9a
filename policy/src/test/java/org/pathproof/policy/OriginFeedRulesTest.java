package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.model.OriginValidity.INVALID;
import static org.pathproof.model.OriginValidity.NOT_FOUND;
import static org.pathproof.model.OriginValidity.VALID;
import static org.pathproof.policy.Simulation.rfc6811;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.State;
import org.pathproof.model.Vrp;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.PathReport;

/** The four rules of the origin feed, under random churn in a small space of nested prefixes. */
class OriginFeedRulesTest {
  private static final int DEPTH = 4;
  private static final long[] ORIGINS = {1, 2, 3};

  /** Probes through these get a reply, silence and a local error: valid, invalid and pending. */
  private static final List<Peer> PEERS =
      IntStream.range(1, 4).mapToObj(i -> Peer.global(IpAddress.ipv4(0xc0000200 + i))).toList();

  private static final List<ProbeResult> RESULTS =
      List.of(Simulation.REPLY, Simulation.SILENCE, Simulation.NO_BUFFER);

  private static void addSubtree(Prefix prefix, int depth, List<Prefix> all) {
    all.add(prefix);
    if (depth > 0) {
      addSubtree(prefix.half(false), depth - 1, all);
      addSubtree(prefix.half(true), depth - 1, all);
    }
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Prefix pickNested(Prefix root, Random random) {
    Prefix prefix = root;
    for (int depth = random.nextInt(DEPTH + 1); depth > 0; depth--) {
      prefix = prefix.half(random.nextBoolean());
    }
    return prefix;
  }

  @Test
  void everyRouteObeysTheRulesAfterEveryChange() {
    for (int seed = 0; seed < 250; seed++) {
      churn(seed);
    }
  }

  private void churn(int seed) {
    Random random = new Random(seed);
    Prefix root =
        Prefix.parse(pick(List.of("10.0.0.0/16", "10.0.0.0/28", "2001:db8::/62"), random));
    List<Prefix> space = new ArrayList<>();
    addSubtree(root, DEPTH, space);
    List<Vrp> real = new ArrayList<>();
    for (int i = random.nextInt(6); i > 0; i--) {
      real.add(randomRecord(root, random));
    }
    boolean quirky = random.nextBoolean();
    Simulation sim =
        new Simulation(
            setup -> {
              setup.real = real;
              setup.traits = quirky ? Simulation.ORIGIN_FEED : Simulation.BY_THE_BOOK;
            });
    sim.network = target -> RESULTS.get(PEERS.indexOf(Peer.global(target.egress().nextHop())));
    sim.run(0);
    for (int step = 0; step < 25; step++) {
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        change(sim, pickNested(root, random), random);
      }
      Map<Route, Boolean> wasInvalid = new HashMap<>();
      sim.routes()
          .forEach(
              path ->
                  wasInvalid.put(
                      path.route(),
                      rfc6811(sim.feed, path.route().prefix(), origin(path)) == INVALID));
      sim.refreshed.clear();
      if (random.nextInt(4) == 0) {
        real.removeIf(record -> random.nextInt(3) == 0);
        real.add(randomRecord(root, random));
        sim.setRpki(real, List.of(), Set.of());
      }
      sim.run(random.nextInt(2_000));
      wasInvalid.forEach(
          (route, invalid) -> {
            if (!quirky
                && invalid
                    != (rfc6811(
                            sim.feed,
                            route.prefix(),
                            route.attributes().asPath().origin(Simulation.LOCAL_AS))
                        == INVALID)) {
              assertThat(sim.refreshed)
                  .as("seed %d: refresh for %s", seed, route.prefix())
                  .contains(route.neighbor().peer().address());
            }
          });
      check(sim, real, space, quirky, "seed " + seed + " step " + step);
    }
    PEERS.forEach(peer -> sim.send(new RouteEvent.PeerDown(peer, 1, "down")));
    sim.run(0);
    assertThat(sim.feed)
        .as("seed %d: with no routes, the real records", seed)
        .isEqualTo(Set.copyOf(real));
  }

  private static Vrp randomRecord(Prefix root, Random random) {
    Prefix prefix = pickNested(root, random);
    return new Vrp(
        prefix, random.nextInt(prefix.length(), root.length() + DEPTH + 1), random.nextInt(4));
  }

  private static void change(Simulation sim, Prefix prefix, Random random) {
    Peer peer = pick(PEERS, random);
    int dice = random.nextInt(40);
    if (dice == 0) {
      sim.send(new RouteEvent.PeerDown(peer, 1, "down"));
    } else if (dice < 14) {
      sim.withdraw(peer, prefix);
    } else {
      AsPath.Builder path =
          new AsPath.Builder().add(65001).segment(dice == 14 ? AsPath.SET : AsPath.SEQUENCE);
      PathAttributes attributes =
          PathAttributes.of(
              path.add(ORIGINS[random.nextInt(ORIGINS.length)]).build(), peer.address());
      sim.announce(
          peer, prefix, random.nextInt(3) > 0 ? Simulation.flag(attributes, prefix) : attributes);
    }
  }

  private static long origin(PathReport path) {
    return path.route().attributes().asPath().origin(Simulation.LOCAL_AS);
  }

  private static OriginValidity claimed(PathReport path, List<PathReport> paths) {
    List<State> states =
        paths.stream()
            .filter(
                other ->
                    other.route().prefix().equals(path.route().prefix())
                        && origin(other) == origin(path))
            .map(other -> other.verdict().state())
            .toList();
    return states.contains(State.VALID)
        ? VALID
        : states.stream().allMatch(State.INVALID::equals) ? INVALID : NOT_FOUND;
  }

  private static void check(
      Simulation sim, List<Vrp> real, List<Prefix> space, boolean quirky, String where) {
    for (Prefix prefix : space) {
      for (long origin : ORIGINS) {
        if (rfc6811(real, prefix, origin) == INVALID) {
          assertThat(rfc6811(sim.feed, prefix, origin))
              .as("%s: rule 1, %s AS%d", where, prefix, origin)
              .isEqualTo(INVALID);
        }
      }
    }
    List<PathReport> paths = sim.routes();
    for (PathReport path : paths) {
      Prefix prefix = path.route().prefix();
      long origin = origin(path);
      if (quirky && origin == AsPath.NO_ORIGIN) {
        continue;
      }
      OriginValidity truth = rfc6811(real, prefix, origin);
      OriginValidity claim = claimed(path, paths);
      OriginValidity told = rfc6811(sim.feed, prefix, origin);
      boolean aboveOriginless =
          !quirky
              && truth == NOT_FOUND
              && paths.stream()
                  .anyMatch(
                      other ->
                          prefix.contains(other.route().prefix())
                              && origin(other) == AsPath.NO_ORIGIN);
      boolean underOurVerdict =
          paths.stream()
              .anyMatch(
                  other ->
                      other.route().prefix().contains(prefix)
                          && claimed(other, paths) != NOT_FOUND);
      Set<OriginValidity> allowed;
      if (truth == INVALID) {
        allowed = Set.of(INVALID);
      } else if (claim != NOT_FOUND) {
        allowed = aboveOriginless ? Set.of(claim, NOT_FOUND) : Set.of(claim);
      } else {
        allowed = truth == NOT_FOUND && underOurVerdict ? Set.of(NOT_FOUND, VALID) : Set.of(truth);
      }
      assertThat(told)
          .as("%s: %s AS%d, real %s, claimed %s", where, prefix, origin, truth, claim)
          .isIn(allowed);
      assertThat(sim.policy.reports().explain(prefix))
          .filteredOn(explained -> origin(explained.path()) == origin)
          .extracting(explained -> explained.told().state())
          .containsOnly(told.toString());
    }
  }
}
