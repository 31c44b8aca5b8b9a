package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.View;

class RestartAndReloadTest extends AgentFixture {
  private static final String CHECKED = "198.51.100.0/24";
  private AgentService service;
  private Path file;

  @BeforeEach
  void startService() throws IOException {
    file = configure("retain: 1h, resync-quiet: 100ms");
    service = new AgentService(file, List.of());
    service.start();
    connect(
        EDGE,
        bmp,
        Reported.FIRST.announce(View.PRE, CHECKED),
        Reported.FIRST.announce(View.PRE, "203.0.113.0/24"));
    awaitRoutes(2);
  }

  @AfterEach
  void stopService() {
    service.stop();
  }

  private void reload(String before, String after) throws IOException {
    assertThat(Files.readString(file)).contains(before);
    Files.writeString(file, Files.readString(file).replace(before, after));
    service.reload();
  }

  /** The command, with this thread in the place of the daemon's. */
  private Outcome reloadCommand(String before, String after) throws Exception {
    Files.writeString(file, Files.readString(file).replace(before, after));
    CompletableFuture<Outcome> command = CompletableFuture.supplyAsync(() -> cli("reload"));
    assertThat(service.reloads.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertThat(command).isNotDone();
    service.reload();
    return command.get();
  }

  @Test
  void theCommandSaysThatItWorked() throws Exception {
    Outcome outcome = reloadCommand("retain: 1h", "retain: 2h");
    assertThat(outcome.code()).isZero();
    assertThat(outcome.out()).isEqualTo("Reloaded.\n");
  }

  @Test
  void theCommandFailsWithTheCause() throws Exception {
    Outcome outcome = reloadCommand("targets:", "tragets:");
    assertThat(outcome.code()).isOne();
    assertThat(outcome.err()).contains("the old configuration stays", "tragets");
  }

  @Test
  void theCommandIsAnsweredAcrossARestart() throws Exception {
    String moved = Loopback.endpoint();
    Outcome outcome = reloadCommand(rtr, moved);
    assertThat(outcome.code()).isZero();
    assertThat(outcome.out()).contains("routers[0].rtr.listen", "router-config edge' again");
    assertThat(edge().at("/rtr/listen").asText()).isEqualTo(moved);
  }

  @Test
  void theCommandIsAnsweredWhenTheApiItselfMoves() throws Exception {
    String moved = Loopback.endpoint();
    assertThat(reloadCommand(api, moved).out()).contains("api.listen");
    assertThat(cli("status").err()).contains("no agent answers");
    assertThat(Outcome.of("status", "--api", moved).code()).isZero();
  }

  @Test
  void theCommandHearsOfARollBack() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Outcome outcome = reloadCommand(rtr, "127.0.0.1:" + taken.getLocalPort());
      assertThat(outcome.code()).isOne();
      assertThat(outcome.err()).contains("the old configuration stays", "listen");
    }
  }

  @Test
  void aSecondAgentOnTheSamePortsLeavesTheStateAlone() throws IOException {
    Path verdicts = folder.resolve("state/verdicts/edge.bin");
    patiently().until(() -> Files.exists(verdicts));
    Object inode = Files.getAttribute(verdicts, "unix:ino");
    // With its own RTR port it gets as far as serving the stored verdicts, and fails at BMP.
    Path second =
        Files.writeString(
            folder.resolve("second.yaml"),
            Files.readString(file).replace(rtr, Loopback.endpoint()));
    assertThatThrownBy(() -> new AgentService(second, List.of()).start())
        .hasMessageContaining("BMP");
    assertThat(Files.getAttribute(verdicts, "unix:ino")).isEqualTo(inode);
    assertThat(folder.resolve("state/models/edge.bin")).doesNotExist();
  }

  @Test
  void queriesBeyondTheLimitAreRefusedWhileThePolicyIsStuck() throws IOException {
    service.stop();
    start();
    CompletableFuture<Boolean> release = stallPolicy();
    List<CompletableFuture<Boolean>> queries =
        Stream.generate(() -> agent.routers().get(0).call(policy -> true)).limit(5_000).toList();
    assertThat(queries.get(4_000)).isNotDone();
    assertThat(queries.get(4_096)).isCompletedExceptionally();
    assertThat(get("/api/v1/peers")).startsWith("HTTP/1.1 503").contains("queries already wait");
    release.complete(true);
    assertThat(queries.get(4_000).join()).isTrue();
    assertThat(get("/api/v1/peers")).startsWith("HTTP/1.1 200");
  }

  private JsonNode edge() throws IOException {
    return status().at("/routers/0");
  }

  @Test
  void newTargetsApplyWithoutTouchingAConnection() throws IOException {
    reload("targets: [", "targets: [{prefix: 203.0.113.0/24, address: 203.0.113.1}, ");
    eventually(
        () -> assertThat(list("pending", "prefix")).containsExactly(CHECKED, "203.0.113.0/24"));
    assertThat(edge().at("/bmp/connections").asInt()).isOne();
    assertThat(edge().get("connected").asBoolean()).isTrue();
  }

  @Test
  void aReloadResetsTheAgeOfTheConfiguration() throws IOException {
    Instant before = Instant.now();
    reload("retain: 1h", "retain: 2h");
    String age =
        get("/metrics")
            .lines()
            .filter(line -> line.contains("input=\"configuration\""))
            .findFirst()
            .orElseThrow();
    // A millisecond for rounding.
    assertThat(Double.parseDouble(age.substring(age.lastIndexOf(' '))) * 1000)
        .isLessThanOrEqualTo(Duration.between(before, Instant.now()).toMillis() + 1.0);
  }

  @Test
  void aBadFileKeepsTheOldConfigurationAndSaysSoUntilItIsMended() throws IOException {
    reload("targets:", "tragets:");
    assertThat(status().get("problems").toString())
        .contains("the old configuration stays", "tragets");
    assertThat(list("pending", "prefix")).containsExactly(CHECKED);
    reload("tragets:", "targets:");
    assertThat(status().get("problems").toString()).doesNotContain("reload");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rpki: {slurm: bad}                    | cut short
          rpki: {vrps: [bad]}                   | cut short
          rpki: {vrps: [absent]}                | absent does not exist
          rpki: {vrps: [old]}                   | old is older than rpki.max-age
          rpki: {vrps: [old], max-age: off}~checks: {locations: [bad]} | seems to be JSON
          """)
  void aBadDataFileIsFoundBeforeTheAgentIsStopped(String setting, String cause) throws IOException {
    Files.writeString(folder.resolve("bad"), "{");
    Files.setLastModifiedTime(
        Files.writeString(folder.resolve("old"), "ASN,IP Prefix,Max Length\nAS1,10.0.0.0/8,8\n"),
        FileTime.fromMillis(0));

    reload("targets:", setting.replace('~', '\n') + "\ntargets:");

    assertThat(status().get("problems").toString()).contains("the old configuration stays", cause);
    assertThat(edge().get("connected").asBoolean()).isTrue();
  }

  @Test
  void aListenerMovesAndOverridesAndTheFeedStay() throws IOException {
    cli("override " + CHECKED + " --state invalid --for 1h --note kept");
    eventually(() -> assertThat(edge().at("/rtr/records").asInt()).isPositive());
    int records = edge().at("/rtr/records").asInt();
    String moved = Loopback.endpoint();
    reload(rtr, moved);
    eventually(() -> assertThat(edge().at("/rtr/served").asBoolean()).isTrue());
    assertThat(edge().at("/rtr/listen").asText()).isEqualTo(moved);
    assertThat(edge().at("/rtr/records").asInt()).isEqualTo(records);
    assertThat(list("override", "prefix", "note")).containsExactly(CHECKED + " kept");
    assertThat(list("routes", "prefix", "state", "stale")).contains(CHECKED + " invalid true");
  }

  @Test
  void aConfigurationThatCannotStartIsRolledBack() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      reload(rtr, "127.0.0.1:" + taken.getLocalPort());
    }
    assertThat(status().get("problems").toString())
        .contains("the old configuration stays", "listen");
    assertThat(edge().at("/rtr/listen").asText()).isEqualTo(rtr);
  }

  @Test
  void withDamagedStateTheFeedWaitsForTheTable() throws IOException {
    service.stop();
    Files.writeString(folder.resolve("state/verdicts/edge.bin"), "noise");
    service.start();
    eventually(
        () ->
            assertThat(status().get("problems").toString())
                .contains("the feed waits for the router's table"));
    assertThat(edge().at("/rtr/served").asBoolean()).isFalse();
    connect(
        EDGE,
        bmp,
        Reported.FIRST.announce(View.PRE, CHECKED),
        Reported.FIRST.announce(View.PRE, "203.0.113.0/24"));
    eventually(() -> assertThat(edge().at("/rtr/served").asBoolean()).isTrue());
  }

  @Test
  void tooManyRoutesAreRefusedByName() throws IOException {
    reload("name: edge,", "name: edge, max-routes: 2,");
    connect(EDGE, bmp, Reported.FIRST.announce(View.PRE, "192.0.2.128/25"));
    eventually(
        () ->
            assertThat(status().get("problems").toString())
                .contains("more than 2 routes", "raise max-routes"));
  }

  @Test
  void aBackupIsToldReadyOnlyWhileTheRouterIsInSync() throws IOException {
    URI ready = URI.create("http://" + api + "/ready?feed=edge");
    assertThatThrownBy(() -> ready.toURL().openStream().close()).hasMessageContaining("503");
    connect(EDGE, rtr, new byte[] {1, 2, 0, 0, 0, 0, 0, 8});
    eventually(
        () -> assertThatCode(() -> ready.toURL().openStream().close()).doesNotThrowAnyException());
  }
}
