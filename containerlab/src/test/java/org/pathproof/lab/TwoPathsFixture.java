package org.pathproof.lab;

import static org.pathproof.lab.Network.PREFIX4;
import static org.pathproof.lab.Network.PREFIX6;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;

/** Each test starts with two valid paths in both families, and traffic on the first. */
abstract class TwoPathsFixture {
  static final List<String> BOTH = List.of(PREFIX4, PREFIX6);

  final Network net;

  TwoPathsFixture(Network net) {
    this.net = net;
  }

  @BeforeEach
  void announce() {
    net.blackhole(1);
    net.blackhole(2);
    BOTH.forEach(net::announceFlagged);
    for (String prefix : BOTH) {
      net.awaitState(1, prefix, "valid");
      net.awaitState(2, prefix, "valid");
      net.awaitRoutedVia(1, prefix);
    }
  }

  void blackhole(int upstream) {
    net.blackhole(upstream, "203.0.113.0/25", "2001:db8:a::/49");
    BOTH.forEach(prefix -> net.awaitState(upstream, prefix, "invalid"));
  }

  void failOver() {
    blackhole(1);
    BOTH.forEach(prefix -> net.awaitRoutedVia(2, prefix));
  }

  void awaitMoreProbes() {
    long sent = net.api("status").at("/prober/sent").asLong();
    Wait.until(
        "several rounds of probes",
        () -> net.api("status").at("/prober/sent").asLong() > sent + 30);
  }
}
