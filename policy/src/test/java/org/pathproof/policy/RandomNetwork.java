package org.pathproof.policy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.Rpv;
import org.pathproof.model.View;
import org.pathproof.model.Vrp;

/** Nested prefixes from two neighbours, checked for every kind of reason, some of them broken. */
final class RandomNetwork {
  private record Announcement(Peer peer, Prefix prefix, PathAttributes attributes) {}

  final Map<Prefix, IpAddress> targets = new HashMap<>();
  final Set<Rpv> rpvs = new HashSet<>();
  final List<Vrp> vrps = new ArrayList<>();
  private final List<Announcement> routes = new ArrayList<>();
  private final Set<List<IpAddress>> broken = new HashSet<>();

  RandomNetwork(Random random) {
    Set<Prefix> prefixes = new TreeSet<>();
    while (prefixes.size() < 25) {
      int first = random.nextInt(8) == 0 ? 10 : 20;
      prefixes.add(
          Prefix.of(
              IpAddress.ipv4(first << 24 | random.nextInt(256) << 12), 12 + random.nextInt(9)));
    }
    for (Prefix prefix : prefixes) {
      int kind = random.nextInt(5);
      IpAddress validator = Simulation.validator(prefix);
      if (kind == 0) {
        targets.put(prefix, validator);
      } else if (kind == 1) {
        rpvs.add(new Rpv(prefix, prefix.length(), validator));
      }
      if (random.nextInt(6) == 0) {
        vrps.add(new Vrp(prefix, 20, 30));
      }
      for (Peer peer : List.of(Simulation.A, Simulation.B)) {
        PathAttributes plain = Simulation.plain(peer, 65001, 30 + random.nextInt(2));
        routes.add(
            new Announcement(peer, prefix, kind == 2 ? Simulation.flag(plain, prefix) : plain));
        if (random.nextInt(3) == 0) {
          broken.add(List.of(peer.address(), validator));
        }
      }
    }
  }

  static void listNeighbors(Simulation.Setup setup) {
    setup.list(Simulation.A, 200);
    setup.list(Simulation.B, 100);
  }

  ProbeResult answer(ProbeTarget target) {
    return broken.contains(List.of(target.egress().nextHop(), target.validator()))
        ? Simulation.SILENCE
        : Simulation.REPLY;
  }

  /** Sends the table slowly, and runs {@code between} after each route. */
  void feed(Simulation sim, Runnable between) {
    sim.network = this::answer;
    sim.setRpki(vrps, List.of(), rpvs);
    sim.send(new RouteEvent.Connected());
    for (Announcement route : routes) {
      sim.announce(route.peer, View.PRE, route.prefix, route.attributes);
      sim.announce(route.peer, View.POST, route.prefix, route.attributes);
      sim.run(50);
      between.run();
    }
    for (int second = 0; second < 30; second++) {
      sim.run(1_000);
      between.run();
    }
  }
}
