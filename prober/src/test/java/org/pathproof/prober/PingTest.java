package org.pathproof.prober;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.model.ProbeResult.Outcome.LOCAL_ERROR;
import static org.pathproof.model.ProbeResult.Outcome.REACHED;
import static org.pathproof.model.ProbeResult.Outcome.UNREACHABLE;
import static org.pathproof.prober.Lab.GOOD;
import static org.pathproof.prober.Lab.HOLE;
import static org.pathproof.prober.Lab.NOWHERE;
import static org.pathproof.prober.Lab.V4;
import static org.pathproof.prober.Lab.V6;
import static org.pathproof.prober.Lab.expect;
import static org.pathproof.prober.Lab.ping;
import static org.pathproof.prober.Lab.probe;
import static org.pathproof.prober.Lab.send;
import static org.pathproof.prober.Lab.until;
import static org.pathproof.prober.Lab.via;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.pathproof.linux.IcmpSocket;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;

class PingTest {
  private static final ProbeTarget GOOD_TARGET = new ProbeTarget(GOOD, IpAddress.parse(V4));

  private final Lab lab = new Lab();

  @AfterEach
  void closeLab() throws Exception {
    lab.close();
  }

  @Test
  void moreProbesThanSequenceNumbersAreEachAnsweredOnce() {
    int count = 70_000;
    Prober prober = lab.prober(ping(10_000, 1, 200_000));
    AtomicInteger reached = new AtomicInteger();
    for (int i = 0; i < count; i++) {
      prober.probe(GOOD_TARGET, result -> reached.addAndGet(result.outcome() == REACHED ? 1 : 0));
    }
    until(() -> reached.get() == count);
    assertThat(prober.status()).isEqualTo(new ProberStatus(count, 0, 0, 1, List.of()));
    assertThat(lab.good.counter("Icmp", "InEchos")).isEqualTo(count);
  }

  @Test
  void retriesCountAgainstTheRateAndGoFirstButQueueingIsNoTimeout() {
    Prober prober = lab.prober(ping(100, 2, 4));
    long start = System.nanoTime();
    CompletableFuture<ProbeResult> lost = send(prober, HOLE, V4);
    List<CompletableFuture<ProbeResult>> later =
        Stream.generate(() -> send(prober, GOOD, V4)).limit(5).toList();
    later.get(4).join();
    assertThat(System.nanoTime() - start).isGreaterThan(Duration.ofMillis(6 * 250).toNanos());
    assertThat(lost).isDone();
    later.forEach(result -> expect(result.join(), REACHED, ""));
  }

  @Test
  void aNewTimeoutIsForProbesThatStartLater() {
    Prober prober = lab.prober(ping(60_000, 2, 1000));
    CompletableFuture<ProbeResult> earlier = send(prober, HOLE, V4);
    until(() -> prober.status().sent() == 1);
    prober.retime(ping(100, 2, 1000));
    expect(probe(prober, HOLE, V4), UNREACHABLE, "2 attempts, 100 ms apart");
    assertThat(earlier).isNotDone();
  }

  @Test
  void lostAttemptIsRetried() {
    lab.good.nft(
        "table ip t { chain c { type filter hook input priority 0; numgen inc mod 100 < 2 drop; };"
            + " }");
    Prober prober = lab.prober(ping(100, 20, 1000));
    expect(probe(prober, GOOD, V4), REACHED, "");
    assertThat(prober.status().sent()).isGreaterThanOrEqualTo(3);
  }

  @Test
  void lateAnswerToTheFirstAttemptCounts() {
    // The kernel holds packets for a next hop until it answers ARP.
    lab.agent.sysctl("ipv4/neigh/good/retrans_time_ms", "20");
    lab.agent.sysctl("ipv4/neigh/good/mcast_solicit", "1000");
    lab.good.nft(
        "table ip t { chain c { type filter hook input priority 0; icmp sequence != 0 drop; }; }");
    Prober prober = lab.prober(ping(100, 100, 1000));
    CompletableFuture<ProbeResult> result = send(prober, via("192.0.2.3"), V4);
    until(() -> prober.status().sent() >= 3);
    lab.good.ip("address add 192.0.2.3/24 dev eth0");
    expect(result.join(), REACHED, "");
    assertThat(result.join().roundTrip()).isGreaterThan(Duration.ofMillis(190));
  }

  @Test
  void replyFromAnotherAddressDoesNotCount() {
    lab.good.nft(
        "table ip t { chain c { type filter hook output priority 0; ip saddr set 203.0.113.9; };"
            + " }");
    expect(probe(lab.prober(ping(100, 2, 1000)), GOOD, V4), UNREACHABLE, "");
    assertThat(lab.agent.counter("Icmp", "InEchoReps")).isPositive();
  }

  @Test
  void icmpErrorsForOneProbeDoNotFailOthers() {
    lab.good.nft(
        "table ip t { chain c { type filter hook input priority 0; ip daddr 203.0.113.2 reject with"
            + " icmp type admin-prohibited; }; }");
    lab.good.sysctl("ipv4/icmp_ratelimit", "0");
    Prober prober = lab.prober(ping(10_000, 1, 100_000));
    List<CompletableFuture<ProbeResult>> results = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      prober.probe(new ProbeTarget(GOOD, IpAddress.parse("203.0.113.2")), unused -> {});
      results.add(send(prober, GOOD, V4));
    }
    results.forEach(result -> expect(result.join(), REACHED, ""));
    assertThat(lab.agent.counter("Icmp", "InDestUnreachs")).isPositive();
  }

  @Test
  void stallIsNeverEvidence() {
    Prober prober = lab.prober(ping(100, 1, 1000));
    expect(probe(prober, GOOD, V4), REACHED, "");
    List<CompletableFuture<ProbeResult>> results = new CopyOnWriteArrayList<>();
    prober.probe(
        NOWHERE,
        first -> {
          results.add(send(prober, GOOD, V4));
          results.add(send(prober, HOLE, V4));
          prober.probe(NOWHERE, second -> stall(Duration.ofMillis(400)));
        });
    until(() -> results.size() == 2);
    expect(results.get(0).join(), REACHED, "");
    expect(results.get(1).join(), LOCAL_ERROR, "stalled");
  }

  @Test
  void packetsThatThisHostDropsAreLocalErrors() {
    Prober prober = lab.prober(ping(100, 2, 1000));
    lab.agent.nft(
        "table ip t { chain c { type filter hook output priority 0; ip daddr 203.0.113.2 drop; };"
            + " }");
    expect(probe(prober, GOOD, "203.0.113.2"), LOCAL_ERROR, "cannot send a ping");
    expect(probe(prober, GOOD, V4), REACHED, "");
    lab.agent.run("", "tc", "qdisc", "add", "dev", "good", "root", "pfifo", "limit", "0");
    expect(probe(prober, GOOD, V4), LOCAL_ERROR, "cannot send a ping");
  }

  @Test
  void overflowOfTheSocketIsNoticed() throws IOException {
    try (IcmpSocket socket = lab.agent.call(() -> IcmpSocket.open(Family.IPV4))) {
      AtomicInteger replies = new AtomicInteger();
      assertThat(socket.read((sender, token) -> replies.incrementAndGet())).isTrue();
      for (int i = 0; i < 150_000; i++) {
        socket.send(0, null, GOOD_TARGET.validator(), i);
      }
      assertThat(socket.read((sender, token) -> replies.incrementAndGet())).isFalse();
      assertThat(replies.get()).isBetween(1, 149_999);
    }
  }

  @Test
  void withoutNetAdminEveryProbeIsALocalError() {
    Prober prober = without(Namespace.CAP_NET_ADMIN);
    assertThat(prober.status().problems()).singleElement().asString().contains("CAP_NET_ADMIN");
    expect(probe(prober, GOOD, V4), LOCAL_ERROR, "CAP_NET_ADMIN");
  }

  @Test
  void withoutNetRawPingSocketsAreUsedWhereAllowed() {
    Prober prober = without(Namespace.CAP_NET_RAW);
    assertThat(prober.status().problems()).singleElement().asString().contains("CAP_NET_RAW");
    expect(probe(prober, GOOD, V4), LOCAL_ERROR, "CAP_NET_RAW");

    lab.agent.sysctl("ipv4/ping_group_range", "0 65535");
    expect(probe(prober, GOOD, V4), REACHED, "");
    expect(probe(prober, HOLE, V4), UNREACHABLE, "");
    expect(probe(prober, via("2001:db8:1::2"), V6), REACHED, "");
    expect(probe(prober, via("2001:db8:2::2"), V6), UNREACHABLE, "");
    until(() -> prober.status().problems().isEmpty());
  }

  @Test
  void fullQueueAndCloseEndEveryProbeOnce() {
    int count = 1_000_100;
    Prober prober = lab.prober(ping(60_000, 1, 1));
    AtomicInteger localErrors = new AtomicInteger();
    ProbeTarget silent = new ProbeTarget(HOLE, IpAddress.parse(V4));
    Consumer<ProbeResult> done = r -> localErrors.addAndGet(r.outcome() == LOCAL_ERROR ? 1 : 0);
    for (int i = 0; i < count; i++) {
      prober.probe(silent, done);
    }
    until(() -> localErrors.get() > 0);
    prober.close();
    assertThat(localErrors).hasValue(count);
    expect(probe(prober, GOOD, V4), LOCAL_ERROR, "stopped");
  }

  @Test
  void cancelledProbesAreNotSentAndHoldUpNoOther() {
    int count = 10_000;
    Prober prober = lab.prober(ping(1000, 1, 2));
    List<ProbeResult> results = new CopyOnWriteArrayList<>();
    CompletableFuture<CompletableFuture<ProbeResult>> last = new CompletableFuture<>();
    // From the prober's own thread, so that none can leave before it is cancelled.
    prober.probe(
        GOOD_TARGET,
        first -> {
          for (int i = 0; i < count; i++) {
            prober.probe(GOOD_TARGET, results::add).run();
          }
          last.complete(send(prober, GOOD, V4));
        });
    expect(last.join().join(), REACHED, "");
    assertThat(results).hasSize(count).containsOnly(Prober.CANCELLED);
    assertThat(lab.good.counter("Icmp", "InEchos")).isEqualTo(2);
  }

  @Test
  void callbackMayThrowOrClose() {
    String before = lab.policyRouting();
    Prober prober = lab.prober(ping(1000, 3, 1000));
    prober.probe(
        GOOD_TARGET,
        unused -> {
          throw new IllegalStateException("thrown by the test");
        });
    expect(probe(prober, GOOD, V4), REACHED, "");
    prober.probe(GOOD_TARGET, unused -> prober.close());
    until(() -> lab.policyRouting().equals(before));
  }

  private Prober without(int capability) {
    return lab.closeLater(
        lab.agent.callWithout(capability, () -> Prober.start(ping(100, 2, 1000))));
  }

  private static void stall(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    while (end - System.nanoTime() > 0) {
      LockSupport.parkNanos(end - System.nanoTime());
    }
  }
}
