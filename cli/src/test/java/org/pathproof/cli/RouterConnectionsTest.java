package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.cli.Reported.FIRST;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.testkit.Octets;

/** What routers do to the agent: big tables, lost connections and bad bytes. */
class RouterConnectionsTest extends AgentFixture {
  private static Prefix nth(int index) {
    return Prefix.of(IpAddress.ipv4(0x0a00_0000 + (index << 4)), 28);
  }

  private static byte[] table(int size) {
    return Octets.concat(
        IntStream.range(0, size)
            .mapToObj(i -> FIRST.announce(View.PRE, nth(i)))
            .toArray(byte[][]::new));
  }

  @Test
  void aLongListingHasEveryRouteOnceAndInOrder() throws IOException {
    start();
    connect(EDGE, bmp, FIRST.up(), table(9_000));
    connect(CORE, bmp, FIRST.up(), table(5_000), FIRST.flagged());
    awaitRoutes(14_001);
    List<String> expected = new ArrayList<>();
    IntStream.range(0, 9_000).forEach(i -> expected.add("edge " + nth(i)));
    IntStream.range(0, 5_000).forEach(i -> expected.add("core " + nth(i)));
    expected.add("core 203.0.113.0/24");
    assertThat(list("routes", "router", "prefix")).isEqualTo(expected);
    assertThat(cli("routes").text()).hasLineCount(1 + expected.size());
    assertThat(list("pending", "prefix"))
        .as("after many empty pages")
        .containsExactly("203.0.113.0/24");
  }

  @Test
  void aBusyPolicyPushesBackAndLosesNothing() throws Exception {
    start();
    int size = 300_000;
    byte[] table = table(size);
    CompletableFuture<Void> release = new CompletableFuture<>();
    var busy = agent.routers().get(0).call(policy -> release.join());
    Socket edge = connect(EDGE, bmp, FIRST.up());
    CompletableFuture<Void> sent =
        CompletableFuture.runAsync(
            () -> {
              try {
                send(edge, table);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    try {
      patiently()
          .during(Duration.ofMillis(500))
          .untilAsserted(
              () -> assertThat(agent.bmp().stats("edge").messages()).isBetween(8_000L, 50_000L));
      connect(CORE, bmp, FIRST.up(), FIRST.flagged());
      eventually(() -> assertThat(list("routes --router core", "prefix")).hasSize(1));
    } finally {
      release.complete(null);
    }
    awaitRoutes(size + 1);
    busy.join();
    sent.join();
  }

  @Test
  void aReconnectKeepsChecksAndSweepsWhatIsNotResent() throws IOException {
    start();
    Socket edge = connect(EDGE, bmp, FIRST.up(), FIRST.flagged(), table(1));
    awaitRoutes(2);
    List<String> check = list("pending", "prefix", "since");
    edge.close();
    eventually(() -> assertThat(list("routes", "stale")).containsExactly("true", "true"));
    Socket again = connect(EDGE, bmp, FIRST.up(), FIRST.flagged());
    eventually(() -> assertThat(list("routes", "stale")).containsExactly("true", "false"));
    send(again, FIRST.endOfRib());
    awaitRoutes(1);
    assertThat(list("routes", "prefix", "since")).isEqualTo(check);
  }

  @Test
  void theRoutesOfARouterThatStaysAwayExpire() throws IOException {
    start("retain: 50ms");
    Socket edge = connect(EDGE, bmp, FIRST.up(), FIRST.flagged());
    awaitRoutes(1);
    edge.close();
    awaitRoutes(0);
    eventually(() -> assertThat(status().at("/verdicts/pending").asInt()).isZero());
  }

  @ParameterizedTest
  @ValueSource(strings = {"09 00000006 04", "03 7fffffff 00", "03 00000001 00"})
  void malformedBmpCostsOnlyItsConnection(String bytes) throws IOException {
    start();
    Socket core = connect(CORE, bmp, FIRST.up());
    assertThat(connect(EDGE, bmp, Octets.hex(bytes)).getInputStream().read()).isEqualTo(-1);
    eventually(() -> assertThat(status().at("/routers/0/bmp/lastError").isTextual()).isTrue());
    send(core, FIRST.flagged());
    connect(EDGE, bmp, FIRST.up(), FIRST.flagged());
    awaitRoutes(2);
  }

  @Test
  void malformedRtrCostsOnlyItsConnection() throws IOException {
    start();
    Socket good = connect(EDGE, rtr);
    byte[] answer =
        connect(EDGE, rtr, Octets.hex("01 02 0000 7fffffff")).getInputStream().readAllBytes();
    assertThat(answer).as("an Error Report").startsWith(1, 10);
    send(good, Octets.hex("01 02 0000 00000008"));
    assertThat(good.getInputStream().readNBytes(8)).as("a Cache Response").startsWith(1, 3);
    eventually(() -> assertThat(status().at("/routers/0/rtr/lastError").isTextual()).isTrue());
  }
}
