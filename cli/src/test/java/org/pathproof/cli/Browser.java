package org.pathproof.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.pathproof.journal.json.Json;
import org.pathproof.testkit.Requirements;

/**
 * One tab of a headless Chromium, driven over the DevTools protocol. It can resolve no name of the
 * Internet.
 */
final class Browser implements WebSocket.Listener, AutoCloseable {
  /** A name for loopback that the agent does not take for its own. */
  static final String FOREIGN_HOST = "agent.test";

  /** Uncaught errors, and whatever the content security policy has blocked. */
  final List<String> faults = new CopyOnWriteArrayList<>();

  final List<String> requests = new CopyOnWriteArrayList<>();
  private final Map<Integer, CompletableFuture<JsonNode>> calls = new ConcurrentHashMap<>();
  private final StringBuilder arriving = new StringBuilder();
  private final Process process;
  private WebSocket socket;
  private String session;

  Browser(Path profile, String loopback) throws IOException {
    process =
        new ProcessBuilder(
                Requirements.program("chromium-headless-shell").toString(),
                "--no-sandbox",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--no-proxy-server",
                "--host-resolver-rules=MAP %s %s, MAP * ~NOTFOUND, EXCLUDE 127.*"
                    .formatted(FOREIGN_HOST, loopback),
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
  }

  void attach(Path profile) {
    Path file = profile.resolve("DevToolsActivePort");
    List<String> place =
        AgentFixture.patiently()
            .ignoreExceptions()
            .until(() -> Files.readAllLines(file), lines -> lines.size() == 2);
    socket =
        HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .build()
            .newWebSocketBuilder()
            .buildAsync(URI.create("ws://127.0.0.1:" + place.get(0) + place.get(1)), this)
            .join();
    JsonNode tab = call("Target.createTarget", Map.of("url", "about:blank")).get("targetId");
    session =
        call("Target.attachToTarget", Map.of("targetId", tab, "flatten", true))
            .get("sessionId")
            .asText();
    Stream.of("Runtime", "Log", "Network").forEach(domain -> call(domain + ".enable", Map.of()));
  }

  JsonNode call(String method, Map<String, ?> parameters) {
    int id = calls.size();
    CompletableFuture<JsonNode> answer = new CompletableFuture<>();
    calls.put(id, answer);
    ObjectNode message =
        Json.object().put("id", id).put("method", method).putPOJO("params", parameters);
    socket
        .sendText((session == null ? message : message.put("sessionId", session)).toString(), true)
        .join();
    return answer
        .orTimeout(AgentFixture.PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .join()
        .path("result");
  }

  /** The value of a script as text; empty if it fails, as it does while a page loads. */
  String run(String script) {
    return call("Runtime.evaluate", Map.of("expression", script)).at("/result/value").asText();
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
    arriving.append(part);
    if (last) {
      try {
        take(Json.MAPPER.readTree(arriving.toString()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      arriving.setLength(0);
    }
    from.request(1);
    return null;
  }

  private void take(JsonNode message) {
    String event = message.path("method").asText();
    if (message.has("id")) {
      calls.get(message.get("id").asInt()).complete(message);
    } else if (event.equals("Network.requestWillBeSent")) {
      requests.add(message.at("/params/request/url").asText());
    } else if (event.equals("Runtime.exceptionThrown")
        || (event.equals("Log.entryAdded")
            && !message.at("/params/entry/source").asText().equals("network"))) {
      faults.add(message.get("params").toString());
    }
  }

  /** It waits for the end, since the profile's folder is removed next. */
  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    // Debian's launcher is a shell, which ends once the browser has.
    process
        .onExit()
        .completeOnTimeout(process, 5, TimeUnit.SECONDS)
        .join()
        .destroyForcibly()
        .onExit()
        .join();
  }
}
