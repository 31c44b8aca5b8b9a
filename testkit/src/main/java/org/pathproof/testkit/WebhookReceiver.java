package org.pathproof.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A webhook on loopback. */
public final class WebhookReceiver implements AutoCloseable {
  public static final String SECRET = "s3cr3t";

  public record Request(
      long nanos, String path, Map<String, List<String>> headers, JsonNode body, int status) {}

  public volatile int status = 200;
  public final Map<String, String> headers = new ConcurrentHashMap<>();
  public final List<Request> requests = new CopyOnWriteArrayList<>();
  private final HttpServer server;

  public WebhookReceiver() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::answer);
    server.start();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      int answer = status;
      headers.forEach(exchange.getResponseHeaders()::set);
      requests.add(
          new Request(
              System.nanoTime(),
              exchange.getRequestURI().getPath(),
              exchange.getRequestHeaders(),
              new ObjectMapper().readTree(exchange.getRequestBody()),
              answer));
      exchange.sendResponseHeaders(answer, -1);
    }
  }

  public String url() {
    return "http://" + "127.0.0.1:" + server.getAddress().getPort() + "/" + SECRET;
  }

  /** Of the requests that it accepted. */
  public List<JsonNode> bodies() {
    return requests.stream().filter(request -> request.status() == 200).map(Request::body).toList();
  }

  /** Like {@code 1 opened}. */
  public List<String> events() {
    List<String> events = new ArrayList<>();
    bodies()
        .forEach(
            body ->
                body.get("events")
                    .forEach(
                        event ->
                            events.add(
                                event.at("/incident/id") + " " + event.get("event").asText())));
    return events;
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
