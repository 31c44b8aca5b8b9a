package org.pathproof.bmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.testkit.BmpMessages.announce;
import static org.pathproof.testkit.BmpMessages.initiation;
import static org.pathproof.testkit.BmpMessages.peerUp;
import static org.pathproof.testkit.BmpMessages.routeMonitoring;
import static org.pathproof.testkit.BmpMessages.withdraw;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.View;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;

class FrrQuirksTest extends ReaderFixture {
  @BeforeEach
  void oldFrr() {
    router("FRRouting 8.4.4", AddPathMode.AUTO);
  }

  private String reported(long peerAs, View view, PathAttributes attributes) throws BmpException {
    return announced(announce(PEER, peerAs, view, attributes, V4)).attributes().asPath().toString();
  }

  private static PathAttributes withLocalPref(AsPath path) {
    return new PathAttributes(
        0, path, LOCAL, PathAttributes.ABSENT, 100, List.of(), List.of(), Bytes.EMPTY);
  }

  @ParameterizedTest
  @CsvSource({
    ", FRRouting 8.4.4, 65003",
    "FRRouting 10.8, FRRouting 10.3, 65003",
    "FRRouting 8.4.4, FRRouting 10.8, 65004 65003",
    "FRRouting 8.4.4, Some Router 8.4.4, 65004 65003",
    "FRRouting 8.4.4, , 65003",
    "FRRouting 10.8, , 65004 65003",
    ", , 65004 65003"
  })
  void ownAsIsStrippedByWhatTheRouterSaysOfItself(
      String configured, String description, String path) throws BmpException {
    router(configured, AddPathMode.AUTO);
    if (description != null) {
      read(initiation("edge", description));
    }
    assertThat(reported(PEER_AS, View.PRE, path(OWN_AS, PEER_AS))).isEqualTo(path);
    assertThat(reported(PEER_AS, View.POST, path(OWN_AS, PEER_AS))).isEqualTo(path);
  }

  @Test
  void ownAsIsStrippedOnce() throws BmpException {
    assertThat(reported(PEER_AS, View.POST, path(OWN_AS, OWN_AS, PEER_AS, OWN_AS)))
        .isEqualTo("65004 65003 65004");
  }

  @Test
  void aRouteServerClientsPathIsLeftAlone() throws BmpException {
    assertThat(reported(PEER_AS, View.PRE, ATTRIBUTES)).isEqualTo("65003 65005");
  }

  @Test
  void ibgpPathsAndOwnRoutesAreLeftAlone() throws BmpException {
    assertThat(reported(PEER_AS, View.POST, path(OWN_AS, 65005))).isEqualTo("65005");
    assertThat(reported(OWN_AS, View.POST, path(OWN_AS, 65005))).isEqualTo("65004 65005");
    assertThat(reported(0, View.POST, path(OWN_AS))).isEqualTo("65004");
  }

  @Test
  void theLocalAsComesFromTheSentOpen() throws BmpException {
    assertThat(reported(OWN_AS, View.LOC, path(64999, OWN_AS, PEER_AS)))
        .isEqualTo("64999 65004 65003");
    read(peerUp(PEER, PEER_AS, LOCAL, 64999));
    assertThat(reported(PEER_AS, View.PRE, path(64999, PEER_AS)))
        .as("replace-as")
        .isEqualTo("65003");
    assertThat(reported(PEER_AS, View.PRE, path(64999, OWN_AS, PEER_AS)))
        .as("local-as")
        .isEqualTo("65003");
    assertThat(reported(OWN_AS, View.LOC, path(64999, OWN_AS, PEER_AS))).isEqualTo("65003");
  }

  @Test
  void theMemberAsIsStrippedForAConfederationPeer() throws BmpException {
    AsPath.Builder path =
        new AsPath.Builder().segment(AsPath.CONFED_SEQUENCE).add(OWN_AS).add(PEER_AS);
    PathAttributes attributes = withLocalPref(path.segment(AsPath.SEQUENCE).add(65005).build());
    assertThat(reported(PEER_AS, View.PRE, attributes)).isEqualTo("(65003) 65005");
    assertThat(reported(OWN_AS, View.LOC, attributes)).isEqualTo("(65003) 65005");
  }

  @Test
  void onLocRibLocalPrefMarksAnIbgpPath() throws BmpException {
    assertThat(reported(OWN_AS, View.LOC, path(OWN_AS, PEER_AS))).isEqualTo("65003");
    assertThat(reported(OWN_AS, View.LOC, withLocalPref(AsPath.sequence(OWN_AS, PEER_AS))))
        .isEqualTo("65004 65003");
    assertThat(reported(OWN_AS, View.LOC, path())).isEmpty();
  }

  @Test
  void aTwoByteNeighborsPathComesWithTheAFlagClear() throws BmpException {
    read(peerUp(PEER, PEER_AS, LOCAL, BgpMessages.usualOpen(OWN_AS), BgpMessages.open(PEER_AS)));
    // These bytes are also a well-formed 4-byte path, so only the OPENs can decide.
    byte[] attributes = Octets.hex("400101 00 40020a 0202 fdec fdeb 0101 fded");
    assertThat(
            announced(monitored(BgpMessages.update(NONE, attributes, BgpMessages.nlri(V4))))
                .attributes()
                .asPath())
        .hasToString("65003 {65005}");
  }

  @Test
  void aRepeatedRouteIsReportedEqual() throws BmpException {
    byte[] message = announce(PEER, PEER_AS, View.PRE, path(OWN_AS, PEER_AS), V4);
    assertThat(announced(message).attributes()).isSameAs(announced(message).attributes());
  }

  @Test
  void missingLocalPrefLargeCommunitiesAndNextHopStayMissing() throws BmpException {
    byte[] update = BgpMessages.update(NONE, Octets.hex("400101 00 400200"), BgpMessages.nlri(V4));
    assertThat(announced(routeMonitoring(PEER, PEER_AS, View.POST, update)).attributes())
        .isEqualTo(PathAttributes.of(AsPath.EMPTY, null));
  }

  @Test
  void aFeedOfWithdrawalsNamesSoftReconfigurationUntilItIsMended() throws BmpException {
    for (int i = 0; i < 3 * Limits.WITHDRAWALS_ONLY; i++) {
      assertThat(problems).hasSize(i < Limits.WITHDRAWALS_ONLY ? 0 : 1);
      read(withdraw(PEER, PEER_AS, View.PRE, V4));
    }
    assertThat(problems.get(0)).contains("192.0.2.2", "soft-reconfiguration inbound");
    read(announce(PEER, PEER_AS, View.PRE, ATTRIBUTES, V4), withdraw(PEER, PEER_AS, View.PRE, V4));
    assertThat(problems).isEmpty();
  }

  @Test
  void oneWithdrawalIsEnoughBesideAPostPolicyRoute() throws BmpException {
    read(announce(PEER, PEER_AS, View.POST, ATTRIBUTES, V4), withdraw(PEER, PEER_AS, View.PRE, V4));
    assertThat(problems).singleElement().asString().contains("soft-reconfiguration inbound");
  }
}
