package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.cli.Reported.FIRST;
import static org.pathproof.cli.Reported.SECOND;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.Marks;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.policy.feed.PathKeys;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.BmpMessages;

/** The agent's BGP session, with a scripted router that dials it. */
class BgpSessionTest extends AgentFixture {
  private static final int UPDATE = 2;
  private static final int NOTIFICATION = 3;
  private static final Prefix PREFIX = Prefix.parse("203.0.113.0/24");

  private final String bgp = Loopback.endpoint();
  private final Reported agentItself =
      new Reported(Peer.global(IpAddress.parse(bgp.split(":", 2)[0])), 65004);
  private String router;

  @Override
  Path configure(String bmpSettings) throws IOException {
    String[] listen = bgp.split(":", 2);
    return configureWith(
        """
        routers:
          - {name: edge, %s, asn: 65004, address: %s, rtr: {listen: "%s"},
             bgp: {local: %s, listen-port: %s, mode: listen, hold-time: 1h, steer: true},
             neighbors: [{address: 192.0.2.2}, {address: 192.0.2.6}]}
        """
            .formatted(router, EDGE, rtr, listen[0], listen[1]));
  }

  private Socket establish(byte[]... capabilities) throws IOException {
    Socket socket =
        connect(
            EDGE,
            bgp,
            BgpMessages.usualOpen(65004, capabilities),
            BgpMessages.message(4, new byte[0]));
    eventually(
        () -> assertThat(status().at("/routers/0/bgp/state").asText()).isEqualTo("established"));
    return socket;
  }

  /** The body of the next message of this type that is longer than an End-of-RIB. */
  private static byte[] next(Socket socket, int type) throws IOException {
    DataInputStream in = new DataInputStream(socket.getInputStream());
    while (true) {
      in.skipNBytes(16);
      int length = in.readUnsignedShort();
      int found = in.readUnsignedByte();
      byte[] body = in.readNBytes(length - 19);
      if (found == type && (type != UPDATE || body[body.length - 1] == 113)) {
        return body;
      }
    }
  }

  private static PathAttributes attributes(Reported from, LargeCommunity... more) {
    return PathAttributes.of(AsPath.sequence(from.asn(), 65005), from.peer().address())
        .withLargeCommunities(
            Stream.concat(Stream.of(new LargeCommunity(-1, 0, 0xcb007101)), Stream.of(more))
                .toList());
  }

  /** Returns the BMP connection. */
  private Socket steer() throws IOException {
    router = "kind: other";
    start();
    Socket session = establish();
    Socket reports =
        connect(
            EDGE,
            bmp,
            FIRST.flagged(),
            SECOND.flagged(),
            BmpMessages.announce(
                SECOND.peer(), SECOND.asn(), View.POST, attributes(SECOND), PREFIX));

    send(
        reports,
        agentItself.up(),
        agentItself.flagged(),
        FIRST.announce(View.PRE, "198.51.100.0/24"));
    eventually(
        () ->
            assertThat(list("routes", "peer"))
                .containsExactly("192.0.2.2", "192.0.2.2", "192.0.2.6"));

    assertThat(cli("override " + PREFIX + " --state valid --for 1h").code()).isZero();
    assertThat(cli("override " + PREFIX + " --state invalid --for 1h --peer 192.0.2.2").code())
        .isZero();
    assertThat(next(session, UPDATE))
        .containsSequence(0x40, 3, 4, 192, 0, 2, 6)
        .containsSequence(0x40, 5, 4, 0, 0x0f, 0x42, 0x40)
        .endsWith(24, 203, 0, 113);
    return reports;
  }

  private void awaitCopies(int count) {
    eventually(
        () -> assertThat(agent.routers().get(0).session().status().advertised()).isEqualTo(count));
  }

  @Test
  void aCopyCountsOnceTheRouterReportsItAndGoesWithItsPath() throws IOException {
    Socket reports = steer();
    assertThat(cli("explain " + PREFIX).text()).contains("Steered   no", "not been seen to happen");
    assertThat(status().at("/routers/0/steering/unchecked").asText()).contains("cannot be read");
    send(
        reports,
        BmpMessages.announce(agentItself.peer(), 65004, View.POST, attributes(SECOND), PREFIX));
    eventually(
        () ->
            assertThat(list("routes --steered", "peer", "inUse"))
                .containsExactly("192.0.2.2 false", "192.0.2.6 true"));
    assertThat(status().path("steered").asInt()).isOne();
    send(reports, SECOND.withdraw(PREFIX.toString()));
    awaitCopies(0);
  }

  @Test
  void aStuckPolicyLosesItsCopiesAndGetsThemBack() throws IOException {
    steer();
    CompletableFuture<Boolean> release = stallPolicy();
    awaitCopies(0);
    assertThat(agent.isStuck()).isTrue();
    release.complete(true);
    awaitCopies(1);
  }

  @Test
  void aPauseDoesNotWaitForAStuckPolicy() throws IOException {
    steer();
    CompletableFuture<Boolean> release = stallPolicy();
    assertThat(cli("pause").code()).isZero();
    awaitCopies(0);
    release.complete(true);
    eventually(() -> assertThat(cli("explain " + PREFIX).text()).contains("enforcement is paused"));
    assertThat(status().at("/routers/0/bgp/advertised").asInt()).isZero();
  }

  @Test
  void pathsOverBgpAreCreditedToTheirTagsAndABadMessageCostsOnlyTheSession() throws IOException {
    router = "kind: bird, input: bgp";
    start();
    Socket session = establish(BgpMessages.addPath(Family.IPV4, BgpMessages.ADD_PATH_SEND));
    // A route server: the next hop is the first neighbour, but the route came from the second.
    LargeCommunity tag = Marks.neighborTag(PathKeys.neighborId(SECOND.peer().address()));
    send(
        session,
        BgpMessages.announce(Family.IPV4, attributes(FIRST, tag), BgpMessages.nlri(7, PREFIX)),
        BgpMessages.announce(Family.IPV4, attributes(FIRST), BgpMessages.nlri(8, PREFIX)));
    eventually(
        () ->
            assertThat(list("routes", "peer", "nextHop", "pathId", "state"))
                .containsExactly("192.0.2.6 192.0.2.2 7 pending", "192.0.2.2 192.0.2.2 8 pending"));
    assertThat(cli("routes --json").text()).doesNotContain(tag.toString());

    byte[] originOnly = BgpMessages.attribute(0x40, 1, new byte[] {9});
    send(session, BgpMessages.update(new byte[0], originOnly, BgpMessages.nlri(7, PREFIX)));
    eventually(() -> assertThat(list("routes", "pathId")).containsExactly("8"));

    send(session, new byte[19]);
    assertThat(next(session, NOTIFICATION)).startsWith(1, 1);
    eventually(() -> assertThat(list("routes", "stale")).containsExactly("true"));
    assertThat(cli("status").text()).contains("no BGP between");
  }
}
