package org.pathproof.traceback;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/**
 * Static routes in both families, with node n as AS n. Traffic goes 9 - 7 - 1 - 5, where 5 is a
 * host behind 1's border, and 3 lies on a second way from 7 to 1.
 */
final class SmallNetwork implements AutoCloseable {
  private final Map<Integer, Namespace> nodes = new HashMap<>();
  private final List<Traceback> running = new ArrayList<>();
  final Family family;

  SmallNetwork(Family family) {
    this.family = family;
  }

  void build() {
    for (int[] link : new int[][] {{9, 7}, {7, 1}, {1, 5}, {7, 3}, {3, 1}}) {
      node(link[0])
          .run(
              "ip link add to%d type veth peer name to%d netns %s"
                  .formatted(link[1], link[0], node(link[1]).id));
      for (int end = 0; end < 2; end++) {
        node(link[end])
            .run(
                "ip address add %s/%d dev to%d; ip link set to%3$d up"
                    .formatted(address(link[end], link[1 - end]), length(), link[1 - end]));
      }
    }
    for (int[] route : new int[][] {{9, 7}, {5, 1}, {1, 7}, {3, 1}}) {
      node(route[0]).run("ip route add default via " + address(route[1], route[0]));
    }
    node(7).run("ip route add " + prefix() + " via " + address(1, 7));
    node(9).run("ping -c 1 -w 30 " + host());
  }

  Namespace node(int number) {
    return nodes.computeIfAbsent(number, key -> new Namespace());
  }

  IpAddress address(int node, int toward) {
    return IpAddress.parse(
        (family == Family.IPV4 ? "10.%d.%d.%d" : "2001:db8:%d:%d::%d")
            .formatted(Math.min(node, toward), Math.max(node, toward), node));
  }

  private int length() {
    return family == Family.IPV4 ? 24 : 64;
  }

  IpAddress host() {
    return address(5, 1);
  }

  Prefix prefix() {
    return Prefix.of(host(), length());
  }

  /** Every packet must be answered, whatever traceback does. */
  void ping(int count) {
    assertThat(node(9).run("ping -q -i 0.002 -W 30 -c " + count + " " + host()))
        .contains(" " + count + " received");
  }

  Traceback start(TracebackSettings settings, RouterTable table) {
    Traceback traceback =
        node((int) settings.localAs()).call(() -> Traceback.start(settings, table));
    running.add(traceback);
    return traceback;
  }

  @Override
  public void close() {
    running.forEach(Traceback::close);
    nodes.values().forEach(Namespace::close);
  }
}
