package org.pathproof.compatibility;

import static org.pathproof.lab.Network.PREFIX4;
import static org.pathproof.lab.Network.PREFIX6;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pathproof.lab.LabException;
import org.pathproof.lab.Network;
import org.pathproof.lab.RouterSoftware;
import org.pathproof.lab.Topology;

/** A BIRD that still has the configuration that a release generated obeys today's agent. */
class BirdTest {
  private static final List<String> PREFIXES = List.of(PREFIX4, PREFIX6);

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void routesAreReleasedMovedAndRejected(Release release) {
    Network net = release.network(RouterSoftware.BIRD_3, Topology.forPing(), "bird.yaml");
    try {
      net.boot();
      PREFIXES.forEach(net::announceFlagged);
      PREFIXES.forEach(prefix -> net.awaitRoutedVia(1, prefix));

      net.blackhole(1, PREFIX4, PREFIX6);
      PREFIXES.forEach(prefix -> net.awaitRoutedVia(2, prefix));

      net.blackhole(2, PREFIX4, PREFIX6);
      PREFIXES.forEach(prefix -> net.awaitRoutedVia(0, prefix));
    } catch (LabException e) {
      throw new AssertionError(e.getMessage() + "\n\n" + net.diagnosis(), e);
    } finally {
      net.lab().close();
    }
  }
}
