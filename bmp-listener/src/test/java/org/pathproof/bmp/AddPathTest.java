package org.pathproof.bmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.testkit.BgpMessages.ADD_PATH_RECEIVE;
import static org.pathproof.testkit.BgpMessages.ADD_PATH_SEND;
import static org.pathproof.testkit.BgpMessages.addPath;
import static org.pathproof.testkit.BgpMessages.multiprotocol;
import static org.pathproof.testkit.BgpMessages.nlri;
import static org.pathproof.testkit.BgpMessages.open;
import static org.pathproof.testkit.BgpMessages.usualOpen;
import static org.pathproof.testkit.BmpMessages.initiation;
import static org.pathproof.testkit.BmpMessages.peerDown;
import static org.pathproof.testkit.BmpMessages.peerUp;
import static org.pathproof.testkit.BmpMessages.routeMonitoring;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;

class AddPathTest extends ReaderFixture {
  /** Either two prefixes, or a path id and one prefix. */
  private static final byte[] AMBIGUOUS = Octets.hex("18 0a0001 18 0a0002");

  private List<Nlri> routes(Peer peer, View view, Family family, byte[] field) throws BmpException {
    return announced(
            routeMonitoring(peer, PEER_AS, view, BgpMessages.announce(family, ATTRIBUTES, field)))
        .routes();
  }

  private boolean readsPathIds(Peer peer, View view, Family family) throws BmpException {
    return routes(peer, view, family, AMBIGUOUS).size() == 1;
  }

  private void negotiateIpv4(int ours, int theirs) throws BmpException {
    read(
        peerUp(
            PEER,
            PEER_AS,
            LOCAL,
            usualOpen(OWN_AS, addPath(Family.IPV4, ours)),
            usualOpen(PEER_AS, addPath(Family.IPV4, theirs))));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 2, true, false",
    "2, 1, false, true",
    "3, 3, true, true",
    "1, 1, false, false",
    "2, 2, false, false"
  })
  void holdsPerFamilyAndDirectionFromBothOpens(int ours, int theirs, boolean in, boolean out)
      throws BmpException {
    negotiateIpv4(ours, theirs);
    assertThat(readsPathIds(PEER, View.PRE, Family.IPV4)).isEqualTo(in);
    assertThat(readsPathIds(PEER, View.OUT_POST, Family.IPV4)).isEqualTo(out);
    assertThat(readsPathIds(PEER, View.PRE, Family.IPV6)).isFalse();
    assertThat(
            readsPathIds(new Peer(Peer.Type.RD_INSTANCE, 1, PEER.address()), View.PRE, Family.IPV4))
        .isFalse();
  }

  @Test
  void huaweiSpreadsItOverSeveralPeerUpsOnLocRib() throws BmpException {
    for (Family family : Family.values()) {
      byte[] open = open(OWN_AS, multiprotocol(family), addPath(family, ADD_PATH_SEND));
      read(peerUp(LOC_RIB, OWN_AS, LOCAL, open, open));
    }
    assertThat(readsPathIds(LOC_RIB, View.LOC, Family.IPV4)).isTrue();
    assertThat(readsPathIds(LOC_RIB, View.LOC, Family.IPV6)).isTrue();
  }

  @Test
  void endsWithTheSession() throws BmpException {
    negotiateIpv4(ADD_PATH_RECEIVE, ADD_PATH_SEND);
    assertThat(readsPathIds(PEER, View.PRE, Family.IPV4)).isTrue();
    read(peerUp(PEER, PEER_AS, LOCAL, OWN_AS));
    assertThat(readsPathIds(PEER, View.PRE, Family.IPV4)).isFalse();
    negotiateIpv4(ADD_PATH_RECEIVE, ADD_PATH_SEND);
    read(peerDown(PEER, PEER_AS));
    assertThat(readsPathIds(PEER, View.PRE, Family.IPV4)).isFalse();
  }

  @Test
  void idsThatWereAgreedButAreNotSentAreNoticed() throws BmpException {
    negotiateIpv4(ADD_PATH_RECEIVE, ADD_PATH_SEND);
    assertThat(routes(PEER, View.POST, Family.IPV4, nlri(V4))).containsExactly(new Nlri(V4, 0));
    assertThat(readsPathIds(PEER, View.POST, Family.IPV4)).isFalse();
    assertThat(readsPathIds(PEER, View.PRE, Family.IPV4)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 256, -1})
  void idsThatAreSentButWereNotAgreedAreNoticed(int pathId) throws BmpException {
    assertThat(routes(PEER, View.PRE, Family.IPV4, nlri(pathId, V4)))
        .containsExactly(new Nlri(V4, pathId));
    assertThat(readsPathIds(PEER, View.PRE, Family.IPV4)).isTrue();
  }

  @Test
  void aDefaultRouteIsNotTakenForAPathId() throws BmpException {
    assertThat(
            routes(
                PEER, View.PRE, Family.IPV4, nlri(Prefix.FIRST, Prefix.parse("10.1.0.0/16"), V4)))
        .hasSize(3);
  }

  @Test
  void theOperatorCanOverrideIt() throws BmpException {
    router(null, AddPathMode.ON);
    assertThat(readsPathIds(PEER, View.PRE, Family.IPV4)).isTrue();
    router(null, AddPathMode.OFF);
    negotiateIpv4(ADD_PATH_RECEIVE, ADD_PATH_SEND);
    assertThat(readsPathIds(PEER, View.PRE, Family.IPV4)).isFalse();
  }

  @Test
  void frrSendsNoIdsThoughTheyWereAgreed() throws BmpException {
    read(initiation("edge", "FRRouting 10.8"));
    negotiateIpv4(ADD_PATH_RECEIVE, ADD_PATH_SEND);
    assertThat(readsPathIds(PEER, View.PRE, Family.IPV4)).isFalse();
  }
}
