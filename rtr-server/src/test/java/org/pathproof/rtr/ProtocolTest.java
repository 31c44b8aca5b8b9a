package org.pathproof.rtr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;
import org.pathproof.testkit.Octets;

@SuppressWarnings("FutureReturnValueIgnored")
class ProtocolTest extends ServerFixture {
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void servesTheSetAndThenItsChanges(int version) throws IOException {
    start(UNPACED);
    load(A, C);
    RouterStub router = connect(version);
    RouterStub.Pdu end = router.sync();
    assertThat(router.records).containsExactlyInAnyOrder(A, C);
    assertThat(IntStream.range(1, end.body().limit() / 4).mapToObj(end::word).toList())
        .isEqualTo(version == 0 ? List.of() : List.of(300L, 1L, 900L));

    cache.update(new VrpDelta(List.of(B), List.of(C)));
    RouterStub.Pdu notify = router.expect(0);
    assertThat(notify.field()).isEqualTo(router.sessionId);
    assertThat(notify.word(0)).isEqualTo(router.serial + 1);
    router.catchUp();
    assertThat(router.records).containsExactlyInAnyOrder(A, B);
    RtrStatus expected =
        new RtrStatus(
            true,
            router.serial,
            2,
            0,
            List.of(new RtrClient("127.0.0.1", version, router.serial)),
            null);
    eventually(() -> cache.status().equals(expected));
  }

  @Test
  void servesATrueSetWhateverItIsTold() throws IOException {
    start(UNPACED);
    load(A, A);
    RouterStub router = synced();
    cache.update(new VrpDelta(List.of(A, B, B), List.of(C)));
    router.expect(0);
    router.catchUp();
    assertThat(router.lastResponse).containsExactly("+" + B.prefix());
  }

  @Test
  void notReadyIsNotEmpty() throws IOException {
    start(UNPACED);
    CompletableFuture<Void> early = cache.update(announce(A));
    RouterStub router = connect(1);
    router.resetQuery();
    assertThat(router.expect(10).field()).isEqualTo(2);
    assertThat(cache.status().ready()).isFalse();
    assertThat(early).isNotDone();

    load();
    router.expect(0);
    router.sync();
    assertThat(router.records).isEmpty();
    assertThat(early).isCompleted();
  }

  @Test
  void aSerialQueryGetsTheMergedDifferenceInSafeOrder() throws IOException {
    start(UNPACED);
    load(vrp("172.16.0.0/12"), vrp("172.16.1.0/24"));
    RouterStub router = synced();
    cache.update(announce(vrp("10.0.0.0/8"), A));
    cache.update(withdraw(vrp("172.16.1.0/24"), vrp("172.16.0.0/12"), A));
    cache.update(announce(vrp("10.1.0.0/16"), vrp("10.0.0.0/16")));
    settle();
    router.catchUp();
    assertThat(router.lastResponse)
        .containsExactly(
            "+10.1.0.0/16", "+10.0.0.0/16", "+10.0.0.0/8", "-172.16.0.0/12", "-172.16.1.0/24");
    router.sync();
    assertThat(router.lastResponse).containsExactly("+10.1.0.0/16", "+10.0.0.0/16", "+10.0.0.0/8");
  }

  @Test
  void serialsWrap() throws IOException {
    start(new RtrCache("one", group.next(), UNPACED, 0xffffffffL, Limits.STALL));
    load();
    RouterStub router = synced();
    assertThat(router.serial).isEqualTo(0xffffffffL);
    cache.update(announce(A));
    cache.update(announce(B));
    settle();
    router.catchUp();
    assertThat(router.serial).isEqualTo(1);
    assertThat(router.records).containsExactlyInAnyOrder(A, B);
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void aSerialOutsideTheHistoryGetsCacheReset(int offset) throws IOException {
    start(UNPACED);
    load(A);
    RouterStub router = synced();
    router.serialQuery(router.sessionId, router.serial + offset);
    router.expect(8);
    router.sync();
    assertThat(router.records).containsExactly(A);
  }

  @Test
  void anOldSessionIdGetsCacheResetOnlyOnANewConnection() throws IOException {
    start(UNPACED);
    load(A);
    RouterStub first = synced();
    RouterStub second = connect(1);
    second.serialQuery(first.sessionId ^ 1, first.serial);
    second.expect(8);
    first.serialQuery(first.sessionId ^ 1, first.serial);
    assertThat(first.expect(10).field()).isZero();
    assertThat(first.hungUp()).isTrue();
  }

  @Test
  void aRouterCanResumeOnANewConnection() throws IOException {
    start(UNPACED);
    load(A);
    RouterStub first = synced();
    load(A, B);
    RouterStub second = connect(1);
    second.serialQuery(first.sessionId, first.serial);
    second.readResponse();
    assertThat(second.records).containsExactly(B);
  }

  @Test
  void sessionIdsAreRandomAndDifferPerVersion() throws IOException {
    Set<Integer> ids = new HashSet<>();
    for (int restart = 0; restart < 5; restart++) {
      start(UNPACED);
      load();
      RouterStub old = connect(0);
      old.sync();
      RouterStub current = connect(1);
      current.sync();
      assertThat(current.sessionId).isNotEqualTo(old.sessionId);
      ids.add(current.sessionId);
      server.close();
      assertThat(current.hungUp()).isTrue();
    }
    assertThat(ids).hasSizeGreaterThan(1);
  }

  @ParameterizedTest
  @CsvSource({"2, 3", "1, 2", "1, 255", "0, 1"})
  void aVersionAboveTheCapGetsError4InOurHighest(int cap, int asked) throws IOException {
    start(settings(cap, Duration.ZERO, 0, Duration.ZERO));
    RouterStub router = connect(asked);
    router.resetQuery();
    RouterStub.Pdu error = router.expect(10);
    assertThat(List.of(error.version(), error.field())).containsExactly(cap, 4);
    assertThat(router.hungUp()).isTrue();
    assertThat(cache.status().lastError()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "01 02 0000 0000000c, 0, claims 12 bytes",
    "01 01 0000 00000008, 0, claims 8 bytes",
    "01 02 0000 00000000, 0, claims 0 bytes",
    "01 02 0000 ffffffff, 0, claims 4294967295 bytes",
    "01 04 0000 00000014, 3, has type 4",
    "01 63 0000 00000008, 5, has type 99",
    "00 02 0000 00000008, 8, has version 0",
    "02 02 0000 00000008, 8, has version 2"
  })
  void aBadPduGetsItsErrorReportAndAClose(String pdu, int code, String problem) throws IOException {
    start(UNPACED);
    load(A);
    RouterStub router = synced();
    router.send(Octets.hex(pdu));
    RouterStub.Pdu error = router.expect(10);
    assertThat(router.hungUp()).isTrue();
    String text = cache.status().lastError();
    assertThat(text).contains(problem);
    assertThat(List.of(error.version(), error.field())).containsExactly(1, code);
    assertThat(error.body().array())
        .isEqualTo(
            new Octets()
                .u32(8)
                .bytes(Octets.hex(pdu))
                .u32(text.length())
                .bytes(text.getBytes(UTF_8))
                .toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "01 0a 0007 00000013 00000000 00000003 610a62, (duplicate announcement received): 'a",
    "01 0a 0063 00000010 ffffffff 00000000, error 99",
    "01 0a 0000 7fffffff, claims 2147483647 bytes"
  })
  void anErrorReportIsNeverAnswered(String pdu, String problem) throws IOException {
    start(UNPACED);
    RouterStub router = connect(1);
    router.send(Octets.hex(pdu));
    assertThat(router.hungUp()).isTrue();
    assertThat(cache.status().lastError()).contains(problem).doesNotContain("\n");
  }

  @Test
  void queriesMayBeSplitOrSentTogether() throws IOException {
    start(UNPACED);
    load(A);
    RouterStub router = synced();
    byte[] query =
        new Octets().u8(1).u8(1).u16(router.sessionId).u32(12).u32(router.serial).toArray();
    for (byte octet : query) {
      router.send(new byte[] {octet});
    }
    router.send(Octets.concat(query, query));
    for (int i = 0; i < 3; i++) {
      assertThat(router.readResponse().word(0)).isEqualTo(cache.status().serial());
    }
  }

  @Test
  void randomInputNeverCausesAnInternalError() throws IOException {
    start(UNPACED);
    load(A);
    Random random = new Random(5);
    for (int round = 0; round < 300; round++) {
      byte[] tail = new byte[random.nextInt(24)];
      random.nextBytes(tail);
      try (RouterStub router = synced()) {
        router.send(
            new Octets()
                .u8(random.nextInt(3))
                .u8(random.nextInt(12))
                .u16(round)
                .u32(4L * random.nextInt(8))
                .bytes(tail)
                .toArray());
      }
      eventually(() -> cache.status().clients().isEmpty());
      assertThat(String.valueOf(cache.status().lastError())).doesNotContain("internal error:");
    }
  }

  @Test
  void routersShareAListenerButNotTheirRecords() throws IOException {
    start(UNPACED);
    load(A);
    otherCache.load(VrpSet.of(List.of(B)));
    assertThat(synced().records).containsExactly(A);
    RouterStub other = connect(TWO, 1);
    other.sync();
    assertThat(other.records).containsExactly(B);
    assertThat(connect(IpAddress.parse("127.0.0.9"), 1).hungUp()).isTrue();
    assertThat(server.lastRefused()).hasToString("127.0.0.9");
  }

  @Test
  void aRoutersConnectionsAreBounded() throws IOException {
    start(UNPACED);
    load(A);
    for (int i = 0; i < Limits.CONNECTIONS_PER_ROUTER; i++) {
      synced();
    }
    assertThat(connect(1).hungUp()).isTrue();
    assertThat(cache.status().clients()).hasSize(Limits.CONNECTIONS_PER_ROUTER);
    assertThat(cache.status().lastError()).contains("128 connections");
  }
}
