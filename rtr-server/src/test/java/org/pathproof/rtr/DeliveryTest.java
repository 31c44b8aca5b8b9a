package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;

/** Pacing, Serial Notify, slow routers, and when an update counts as delivered. */
@SuppressWarnings("FutureReturnValueIgnored")
class DeliveryTest extends ServerFixture {
  private static final Duration NEVER = Duration.ofHours(1);

  /** More than the socket buffers of both ends can hold. */
  private static final int LARGE = 400_000;

  @Test
  void theFirstStepIsImmediateAndTheNextWaits() throws IOException {
    start(settings(1, Duration.ZERO, 2, NEVER));
    load();
    RouterStub router = synced();
    CompletableFuture<Void> first = cache.update(announce(A, B, C));
    CompletableFuture<Void> empty = cache.update(announce());
    settle();
    router.catchUp();
    assertThat(router.records).containsExactlyInAnyOrder(A, B);
    assertThat(cache.status().queued()).isEqualTo(1);
    assertThat(first).isNotDone();
    assertThat(empty).isNotDone();

    cache.update(withdraw(C)).orTimeout(60, TimeUnit.SECONDS).join();
    assertThat(first).isCompleted();
    assertThat(empty).isCompleted();
    assertThat(cache.status().serial()).as("opposite changes cancel").isEqualTo(router.serial);
  }

  @Test
  void stepsGoOnUntilTheTargetIsReached() throws IOException {
    start(settings(1, Duration.ZERO, 100, Duration.ofMillis(2)));
    load();
    RouterStub router = synced();
    long before = router.serial;
    CompletableFuture<Void> delivered = cache.update(new VrpDelta(many(1050), List.of()));
    while (router.records.size() < 1050) {
      router.expect(0);
      router.catchUp();
    }
    assertThat(router.serial - before).isEqualTo(11);
    assertThat(delivered).succeedsWithin(Duration.ofSeconds(60));
  }

  @Test
  void nothingIsPacedWhileNoRouterIsConnected() throws IOException {
    start(settings(1, Duration.ZERO, 1, NEVER));
    load();
    assertThat(cache.update(announce(A, B, C))).succeedsWithin(Duration.ofSeconds(60));
    assertThat(cache.status().records()).isEqualTo(3);
    RouterStub router = synced();
    CompletableFuture<Void> delivered = cache.update(withdraw(A, B, C));
    settle();
    assertThat(cache.status().queued()).isEqualTo(2);
    router.close();
    assertThat(delivered).succeedsWithin(Duration.ofSeconds(60));
    assertThat(cache.status().records()).isZero();
  }

  @Test
  void aLaterLoadIsOneUnpacedSerialThatReplacesWhatWasQueued() throws IOException {
    start(settings(1, Duration.ZERO, 1, NEVER));
    load();
    RouterStub router = synced();
    long before = router.serial;
    CompletableFuture<Void> delivered = cache.update(announce(A, B));
    load(many(50).toArray(Vrp[]::new));
    load(many(50).toArray(Vrp[]::new));
    router.catchUp();
    assertThat(router.records).isEqualTo(Set.copyOf(many(50)));
    assertThat(router.serial - before).isEqualTo(2);
    assertThat(delivered).succeedsWithin(Duration.ofSeconds(60));
  }

  @Test
  void anUpdateCompletesOnceEverySyncedRouterHasItOrHasGone() throws IOException {
    start(UNPACED);
    load();
    RouterStub first = synced();
    RouterStub second = synced();
    connect(1);
    CompletableFuture<Void> delivered = cache.update(announce(A));
    first.expect(0);
    first.catchUp();
    eventually(() -> cache.status().clients().get(0).serial() == first.serial);
    settle();
    assertThat(delivered).isNotDone();
    second.close();
    assertThat(delivered).succeedsWithin(Duration.ofSeconds(60));
  }

  @Test
  void notifiesKeepTheirGapAndTheLastIsNeverLost() throws IOException {
    Duration gap = Duration.ofMillis(300);
    start(settings(1, gap, 0, Duration.ZERO));
    load();
    RouterStub router = synced();
    long start = System.nanoTime();
    group.execute(() -> many(20).forEach(vrp -> cache.update(announce(vrp))));
    assertThat(router.expect(0).word(0)).isEqualTo(router.serial + 1);
    assertThat(router.expect(0).word(0)).isEqualTo(router.serial + 20);
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(gap);
  }

  @Test
  void aSlowRouterHoldsUpNobodyAndIsNotifiedOnlyAfterItsResponse() throws IOException {
    start(UNPACED);
    load(many(LARGE).toArray(Vrp[]::new));
    RouterStub slow = connect(1);
    slow.resetQuery();
    eventually(() -> cache.status().clients().contains(new RtrClient("127.0.0.1", 1, -1)));
    RouterStub quick = synced();
    CompletableFuture<Void> delivered = cache.update(announce(A));
    quick.expect(0);
    quick.catchUp();
    assertThat(delivered).succeedsWithin(Duration.ofSeconds(60));
    assertThat(cache.status().clients().get(0).serial()).isEqualTo(-1);

    slow.readResponse();
    assertThat(slow.records.size()).isEqualTo(LARGE);
    assertThat(slow.expect(0).word(0)).isEqualTo(quick.serial);
  }

  @Test
  void aRouterThatStopsReadingIsDropped() throws IOException {
    start(new RtrCache("one", group.next(), UNPACED, 0, Duration.ofSeconds(2)));
    load(many(LARGE).toArray(Vrp[]::new));
    connect(1).resetQuery();
    eventually(() -> cache.status().lastError() != null && cache.status().clients().isEmpty());
    assertThat(cache.status().lastError())
        .isEqualTo("the router did not read its response for 2 s");
  }

  @Test
  void silentRoutersAreDroppedButNotOneThatIsUpToDate() throws IOException {
    start(new RtrCache("one", group.next(), UNPACED, 0, Duration.ofSeconds(2)));
    load();
    synced();
    assertThat(connect(1).hungUp()).isTrue();
    assertThat(cache.status().lastError()).contains("did not send a query");
    assertThat(cache.status().clients()).hasSize(1);
    assertThat(cache.update(announce(A))).succeedsWithin(Duration.ofSeconds(60));
    assertThat(cache.status().lastError()).contains("did not answer a Serial Notify");
  }
}
