package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Aspa;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;
import org.pathproof.model.Vrp;

class Version2Test extends ServerFixture {
  private static final String KEY_BODY = "ab".repeat(20) + "0000fde93004020200ff";

  /** The records of the next response, each as its type, header field and body. */
  private static List<String> response(RouterStub router) throws IOException {
    RouterStub.Pdu pdu = router.read();
    while (pdu.type() == 0) {
      pdu = router.read();
    }
    assertThat(pdu.type()).isEqualTo(3);
    router.sessionId = pdu.field();
    List<String> records = new ArrayList<>();
    for (pdu = router.read(); pdu.type() != 7; pdu = router.read()) {
      records.add(
          "%d %04x %s"
              .formatted(pdu.type(), pdu.field(), HexFormat.of().formatHex(pdu.body().array())));
    }
    router.serial = pdu.word(0);
    return records;
  }

  private static List<String> all(RouterStub router) throws IOException {
    router.resetQuery();
    return response(router);
  }

  private List<String> since(RouterStub router, long serial) throws IOException {
    settle();
    router.serialQuery(router.sessionId, serial);
    return response(router);
  }

  @Test
  void eachVersionGetsItsKindsOfRecordAndItsOwnSessionId() throws IOException {
    start(VERSION_2);
    cache.setOthers(Map.of(65001L, ASPA), Set.of(KEY));
    load(A);
    List<String> records =
        List.of(
            "4 0000 01181800c00002000000fde9",
            "9 0100 " + KEY_BODY,
            "11 0100 0000fde90000fdeafa56ea00");
    Set<Integer> ids = new HashSet<>();
    for (int version = 0; version <= 2; version++) {
      RouterStub router = connect(version);
      assertThat(all(router)).isEqualTo(records.subList(0, version + 1));
      ids.add(router.sessionId);
    }
    assertThat(ids).hasSize(3);
  }

  @Test
  void anAspaIsReplacedWithoutAWithdrawalAndWithdrawnWithoutProviders() throws IOException {
    start(VERSION_2);
    load();
    cache.setOthers(Map.of(65001L, ASPA, 1L, new Aspa(1, List.of(2L))), Set.of(KEY));
    RouterStub router = connect(2);
    all(router);
    long first = router.serial;
    cache.setOthers(Map.of(65001L, new Aspa(65001, List.of())), Set.of());
    assertThat(router.expect(0).word(0)).isEqualTo(first + 1);
    assertThat(since(router, first))
        .containsExactly("9 0000 " + KEY_BODY, "11 0100 0000fde900000000", "11 0000 00000001");
  }

  @Test
  void changesThatCancelOrChangeNothingAreNotSent() throws IOException {
    start(VERSION_2);
    load();
    RouterStub router = connect(2);
    all(router);
    long first = router.serial;
    cache.setOthers(Map.of(65001L, ASPA), Set.of(KEY));
    cache.setOthers(Map.of(65001L, ASPA), Set.of(KEY));
    cache.setOthers(Map.of(), Set.of());
    assertThat(since(router, first)).isEmpty();
    assertThat(router.serial).isEqualTo(first + 2);
    assertThat(since(router, first + 1)).containsExactly("9 0000 " + KEY_BODY, "11 0000 0000fde9");
  }

  @Test
  void whatNoPduCanCarryIsLeftOut() throws IOException {
    start(VERSION_2);
    Aspa huge = new Aspa(7, LongStream.rangeClosed(1, 16_381).boxed().toList());
    cache.setOthers(Map.of(7L, huge), Set.of(KEY, new RouterKey(1, bytes("ab"), bytes("30"))));
    load();
    assertThat(all(connect(2))).containsExactly("9 0100 " + KEY_BODY);
  }

  @Test
  void prefixesGoByTypeAndThenByAddressMaxLengthLengthAndAs() throws IOException {
    start(VERSION_2);
    Vrp[] ipv4 = {
      vrp("10.0.0.0/16"),
      new Vrp(Prefix.parse("10.0.0.0/8"), 24, 65001),
      vrp("10.0.0.0/24"),
      new Vrp(Prefix.parse("10.0.0.0/24"), 24, 65002),
      vrp("10.1.0.0/16")
    };
    List<String> ascending =
        List.of(
            "1010000a0000000000fde9",
            "0818000a0000000000fde9",
            "1818000a0000000000fde9",
            "1818000a0000000000fdea",
            "1010000a0100000000fde9");
    load(ipv4);
    RouterStub router = connect(2);
    List<String> announced = new ArrayList<>(all(router));
    Collections.reverse(announced);
    assertThat(announced).isEqualTo(ascending.stream().map(body -> "4 0000 01" + body).toList());

    load(A, C);
    List<String> delta = since(router, router.serial);
    assertThat(delta).hasSize(7);
    assertThat(delta.get(0)).startsWith("4 0000 01");
    assertThat(delta.subList(1, 6))
        .isEqualTo(ascending.stream().map(body -> "4 0000 00" + body).toList());
    assertThat(delta.get(6)).startsWith("6 0000 01");
  }
}
