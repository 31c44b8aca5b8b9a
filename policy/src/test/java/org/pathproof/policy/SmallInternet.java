package org.pathproof.policy;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.pathproof.checks.alert.Alert;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.policy.verdict.PathReport;

/**
 * A router that has learned a small Internet from two neighbours, AS1 and AS2.
 *
 * <p>ASes 1 to 4 are the core. 10 buys from 3 and sells to 11. 20 buys from 3 and 4, 30 from 4, and
 * 40 from 2, 3 and 4. Each originates 20.AS.0.0/16; that of AS4 is an aggregate.
 */
final class SmallInternet {
  static final Duration HOUR = Duration.ofHours(1);
  private static final List<String> PATHS =
      List.of(
          "1",
          "1 2",
          "1 3",
          "1 4",
          "1 3 10",
          "1 3 10 11",
          "1 3 20",
          "1 4 30",
          "1 3 40",
          "2 1",
          "2 3",
          "2 3 4",
          "2 3 10",
          "2 3 10 11",
          "2 4 20",
          "2 4 30",
          "2 4 40");

  final Simulation sim;

  SmallInternet() {
    this(setup -> {});
  }

  SmallInternet(Consumer<Simulation.Setup> customize) {
    sim = new Simulation(customize);
    for (String path : PATHS) {
      long origin = attributes(path).asPath().origin(0);
      send("20." + origin + ".0.0/16", origin == 4 ? aggregated(path) : attributes(path));
      sim.run(1);
    }
    announce("22.40.0.0/16", "2 40");
    sim.run(HOUR.plusMinutes(1));
  }

  private static Peer peer(AsPath path) {
    return Peer.global(IpAddress.ipv4(0xc0000200 + (int) path.first(0)));
  }

  static PathAttributes attributes(String path) {
    AsPath asPath =
        AsPath.sequence(Arrays.stream(path.split(" ", -1)).mapToLong(Long::parseLong).toArray());
    return PathAttributes.of(asPath, peer(asPath).address());
  }

  static PathAttributes aggregated(String path) {
    PathAttributes plain = attributes(path);
    return new PathAttributes(
        0,
        plain.asPath(),
        plain.nextHop(),
        -1,
        -1,
        List.of(),
        List.of(),
        Bytes.copyOf(new byte[] {0x40, 6, 0}, 0, 3));
  }

  /** From the neighbour whose AS is first. */
  void send(String prefix, PathAttributes attributes) {
    AsPath path = attributes.asPath();
    sim.send(
        new RouteEvent.Announce(
            peer(path),
            path.first(0),
            View.PRE,
            List.of(new Nlri(Prefix.parse(prefix), 0)),
            attributes));
  }

  void announce(String prefix, String path) {
    send(prefix, attributes(path));
    sim.run(1);
  }

  void withdraw(String prefix, long neighbor) {
    sim.send(
        new RouteEvent.Withdraw(
            peer(AsPath.sequence(neighbor)),
            neighbor,
            View.PRE,
            List.of(new Nlri(Prefix.parse(prefix), 0))));
    sim.run(1);
  }

  PathReport path(String prefix, long neighbor) {
    return sim.path(peer(AsPath.sequence(neighbor)), Prefix.parse(prefix));
  }

  /** Each standing alert as its kind, grade and suspect. */
  List<String> alerts() {
    return sim.alerts.stream()
        .map(Alert::anomaly)
        .map(found -> found.kind() + " " + found.grade() + " " + found.suspect())
        .toList();
  }

  /** Much faster than running the loop for every second of them. */
  void passDays(int days) {
    for (int hour = 0; hour < 24 * days; hour++) {
      sim.now += HOUR.toMillis();
      sim.run(1);
    }
  }
}
