package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.pathproof.api.ApiLimits;

class ApiLimitsTest extends AgentFixture {
  private static final Duration SECOND = Duration.ofSeconds(1);
  private static final byte[] READY = "GET /ready HTTP/1.1\r\n\r\n".getBytes(UTF_8);

  private static String rest(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void aConnectionTooManyIsToldSo() throws IOException {
    limits = new ApiLimits(1, 1, 1, PATIENCE, PATIENCE, PATIENCE);
    start();
    Socket first = connect(EDGE, api, READY);
    assertThat(first.getInputStream().read()).isEqualTo('H');
    assertThat(rest(connect(EDGE, api, READY))).contains(" 503 ", "retry-after: 1");
    cli("status").assertFailed(1, "has its 1 connections");
    first.close();
    eventually(() -> assertThat(get("/ready")).contains(" 200 "));
  }

  @Test
  void aRequestThatNeverEndsLosesItsConnection() throws IOException {
    limits = new ApiLimits(9, 9, 1, SECOND, SECOND.multipliedBy(2), PATIENCE);
    start();
    Socket silent = connect(EDGE, api, "GET /ready".getBytes(UTF_8));
    Socket trickling = connect(EDGE, api, READY);
    patiently()
        .pollInterval(Duration.ofMillis(100))
        .untilAsserted(
            () ->
                assertThatThrownBy(() -> send(trickling, new byte[] {'a'}))
                    .isInstanceOf(IOException.class));
    assertThat(rest(silent)).contains(" 408 ", "within 1 s");
  }

  @Test
  void aListingGivesUpItsPlaceHoweverItEnds() throws IOException {
    limits = new ApiLimits(9, 9, 1, PATIENCE, PATIENCE, PATIENCE);
    start();
    CompletableFuture<Boolean> release = stallPolicy();
    byte[] listing = "GET /api/v1/routes HTTP/1.0\r\n\r\n".getBytes(UTF_8);
    List<Socket> both = List.of(connect(EDGE, api, listing), connect(EDGE, api, listing));
    patiently()
        .until(
            () ->
                both.get(0).getInputStream().available() + both.get(1).getInputStream().available()
                    > 0);
    assertThat(get("/api/v1/routes")).contains(" 429 ", "1 listings of routes are under way");
    for (Socket socket : both) {
      socket.close();
    }
    release.complete(true);
    eventually(() -> assertThat(get("/api/v1/routes")).endsWith("[]\n"));
    assertThat(get("/api/v1/routes")).endsWith("[]\n");
  }

  @Test
  void aStalledPolicyIsReportedRatherThanWaitedFor() throws IOException {
    limits = new ApiLimits(9, 9, 1, PATIENCE, PATIENCE, SECOND.multipliedBy(6));
    start();
    CompletableFuture<Boolean> release = stallPolicy();
    Socket status = connect(EDGE, api, "GET /api/v1/status HTTP/1.0\r\n\r\n".getBytes(UTF_8));
    eventually(() -> assertThat(get("/health")).contains(" 503 ", "stalled"));
    assertThat(get("/metrics"))
        .contains(
            "pathproof_policy_responsive{router=\"edge\"} 0.0",
            "pathproof_policy_responsive{router=\"core\"} 1.0")
        .doesNotContain("pathproof_paths");
    assertThat(rest(status)).contains(" 503 ", "no answer within 6 s");
    release.complete(true);
    eventually(() -> assertThat(get("/health")).contains(" 200 ", "warning"));
  }
}
