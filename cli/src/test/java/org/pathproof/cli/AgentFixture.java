package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.agent.Agent;
import org.pathproof.api.ApiLimits;
import org.pathproof.api.ApiServer;
import org.pathproof.api.ApiToken;
import org.pathproof.api.Reloaded;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigLoader;
import org.pathproof.config.Values;
import org.pathproof.model.IpAddress;
import org.pathproof.routers.Drivers;
import org.pathproof.testkit.Octets;

/** An agent in this process, on loopback and with probing off, for the routers edge and core. */
abstract class AgentFixture {
  private static final OpenApi OPEN_API = OpenApi.served();
  static final String EDGE = "127.0.0.1";
  static final String CORE = "127.0.0.2";
  static final Duration PATIENCE = Duration.ofSeconds(60);

  final String bmp = Loopback.endpoint();
  final String rtr = Loopback.endpoint();
  final String api = Loopback.endpoint();
  private final List<Socket> sockets = new ArrayList<>();

  @TempDir Path folder;
  Agent agent;
  ApiToken token;
  ApiLimits limits = ApiLimits.USUAL;
  String apiSettings = "";

  Path configure(String bmpSettings) throws IOException {
    return Files.writeString(
        folder.resolve("pathproof.yaml"),
        """
        state-dir: state
        bmp: {listen: "%s", %s}
        api: {listen: "%s", %s}
        probe: {enabled: false}
        targets: [{prefix: 198.51.100.0/24, address: 198.51.100.1}]
        routers:
          - {name: edge, kind: frr, asn: 65004, address: %s, rtr: {listen: "%s"}}
          - {name: core, kind: other, asn: 65004, address: %s, rtr: off}
        """
            .formatted(bmp, bmpSettings, api, apiSettings, EDGE, rtr, CORE));
  }

  /** Writes a configuration with the usual listeners and these sections. */
  Path configureWith(String sections) throws IOException {
    return Files.writeString(
        folder.resolve("pathproof.yaml"),
        """
        state-dir: state
        bmp: {listen: "%s"}
        api: {listen: "%s"}
        probe: {enabled: false}
        """
                .formatted(bmp, api)
            + sections);
  }

  void start() throws IOException {
    start("retain: 1h, resync-quiet: 1h");
  }

  void start(String bmpSettings) throws IOException {
    Config config = ConfigLoader.load(configure(bmpSettings), Drivers.ALL);
    token = ApiToken.in(config.stateDir());
    agent = new Agent(config, false);
    ApiServer.start(
        agent,
        token,
        limits,
        () ->
            CompletableFuture.completedFuture(
                new Reloaded(null, List.of("bmp.listen"), List.of("edge"))));
  }

  @AfterEach
  void stop() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    if (agent != null) {
      agent.close();
    }
  }

  Socket connect(String from, String to, byte[]... messages) throws IOException {
    Socket socket = new Socket();
    sockets.add(socket);
    socket.setSoTimeout((int) PATIENCE.toMillis());
    socket.setTcpNoDelay(true);
    socket.bind(new InetSocketAddress(IpAddress.parse(from).toInetAddress(), 0));
    socket.connect(Values.endpoint(to));
    send(socket, messages);
    return socket;
  }

  static void send(Socket socket, byte[]... messages) throws IOException {
    socket.getOutputStream().write(Octets.concat(messages));
  }

  /** Runs a command line, whose words are separated by spaces, against the agent. */
  Outcome cli(String line) {
    return Outcome.of((Object[]) (line + " --api " + api).split(" ", -1));
  }

  /** The whole answer to a GET, head and all. */
  String get(String path) throws IOException {
    byte[] request = ("GET " + path + " HTTP/1.0\r\n\r\n").getBytes(UTF_8);
    try (Socket socket = connect(EDGE, api, request)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  static String body(String answer) {
    return answer.substring(answer.indexOf("\r\n\r\n") + 4);
  }

  /** Keeps the first router's policy from doing anything, until the result is completed. */
  CompletableFuture<Boolean> stallPolicy() {
    CompletableFuture<Boolean> stalled = new CompletableFuture<>();
    CompletableFuture<Boolean> release =
        new CompletableFuture<Boolean>().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    var unused = agent.routers().get(0).call(policy -> stalled.complete(true) && release.join());
    stalled.join();
    return release;
  }

  JsonNode status() throws IOException {
    JsonNode status = cli("status --json").json();
    // So each part of the status is held to the file by whichever test turns that part on.
    OPEN_API.assertAnswer("GET /api/v1/status", "200", "application/json", status.toString());
    return status;
  }

  /** These fields of each item of a listing, joined by spaces. */
  List<String> list(String command, String... fields) throws IOException {
    List<String> items = new ArrayList<>();
    for (JsonNode item : cli(command + " --json").json()) {
      items.add(
          Stream.of(fields)
              .map(field -> item.get(field).asText())
              .collect(Collectors.joining(" ")));
    }
    return items;
  }

  static ConditionFactory patiently() {
    return await().atMost(PATIENCE).pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(10));
  }

  static void eventually(ThrowingRunnable assertion) {
    patiently().untilAsserted(assertion);
  }

  void awaitRoutes(int count) {
    eventually(() -> assertThat(status().get("routes").asInt()).isEqualTo(count));
  }
}
