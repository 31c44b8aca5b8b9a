package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.testkit.BmpMessages.announce;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResumptionTest extends ServerFixture {
  private RtrPosition earlier;

  private RouterStub afterRestart(Runnable loadAgain) throws IOException {
    start(UNPACED);
    load(A);
    var unused = cache.update(announce(B));
    RouterStub before = synced();
    earlier = cache.position();
    assertThat(List.of(earlier.session() + 1 & 0xffff, earlier.serial()))
        .containsExactly(before.sessionId, before.serial);
    server.close();
    start(new RtrCache("one", group.next(), UNPACED, earlier));
    loadAgain.run();
    RouterStub router = connect(1);
    router.sessionId = before.sessionId;
    router.serial = before.serial;
    router.records.addAll(before.records);
    return router;
  }

  @Test
  void aRouterWithTheSameRecordsGetsOnlyWhatCameSince() throws IOException {
    RouterStub router =
        afterRestart(
            () -> {
              load(A, B);
              load(A, B, C);
            });
    router.catchUp();
    assertThat(router.lastResponse).containsExactly("+" + C.prefix());
  }

  @Test
  void otherRecordsMeanAFullSync() throws IOException {
    RouterStub router = afterRestart(() -> load(A, C));
    router.serialQuery(router.sessionId, router.serial);
    router.expect(8);
  }

  @Test
  void aSerialPastTheStoredOneMeansAFullSync() throws IOException {
    RouterStub router =
        afterRestart(
            () -> {
              load(A, B);
              load(A);
            });
    router.serialQuery(router.sessionId, router.serial + 1);
    router.expect(8);
  }
}
