package org.pathproof.compatibility;

import static org.pathproof.lab.Network.PREFIX6;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.pathproof.lab.Lab;
import org.pathproof.lab.Node;
import org.pathproof.lab.Topology;

/** Not a test: it records the checkout as a release. The module's README says how. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class Recorder {
  private final Release release = Release.named(System.getProperty("pathproof.release"));

  @Test
  @Order(1)
  void commands() throws IOException {
    try (Lab lab = new Lab(Topology.bare(List.of("host"), List.of()))) {
      release.makeKeys(lab.node("host"));
      pack("keys.tar.gz", lab.node("host"), "-C /run keys");
    }
    try (Lab lab = release.isolatedHost()) {
      for (Promise promise : List.of(Promise.FLAGS, Promise.ROUTER_CONFIG, Promise.RPV)) {
        release.transcript(promise).record(lab.node("host"));
      }
    }
  }

  @Test
  @Order(2)
  void busyAgent() throws IOException {
    try (BusyLab lab = new BusyLab(release)) {
      release.transcript(Promise.API).record(lab.net.edge());
      leaveState(lab.net.edge());
    }
  }

  @Test
  @Order(3)
  void state() throws IOException {
    try (ReopenedState reopened = new ReopenedState(release)) {
      release.transcript(Promise.STATE).record(reopened.host);
    }
  }

  private void leaveState(Node edge) throws IOException {
    edge.run(
        """
        set -e
        pathproof override %s --state invalid --for 1d --peer 192.0.2.6 --note 'works on their side'
        pathproof override %s --state valid --for 1d
        pathproof pause
        date -u +%%FT%%T.%%3NZ >/var/lib/stopped-at
        stop-service agent
        """
            .formatted(BusyLab.TARGET, PREFIX6));
    pack("state.tar.gz", edge, "-C /var/lib pathproof stopped-at");
  }

  private void pack(String archive, Node node, String files) throws IOException {
    Files.write(
        release.folder().resolve(archive),
        Base64.getDecoder().decode(node.run("tar -cz " + files + " | base64 -w0")));
  }
}
