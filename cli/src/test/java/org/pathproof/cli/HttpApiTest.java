package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pathproof.api.ApiToken;

/** The API as any HTTP client sees it. */
class HttpApiTest extends AgentFixture {
  private static final String LAST = "GET /ready HTTP/1.1\r\nConnection: close\r\n\r\n";

  @BeforeEach
  void startAgent() throws IOException {
    start();
  }

  private String exchange(String requests) throws IOException {
    return new String(
        connect(EDGE, api, requests.getBytes(UTF_8)).getInputStream().readAllBytes(), UTF_8);
  }

  private String call(String request, String... headers) throws IOException {
    return exchange(
        request
            + " HTTP/1.1\r\n"
            + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining())
            + "Connection: close\r\n\r\n");
  }

  private static List<String> codes(String responses) {
    return Pattern.compile("HTTP/1.1 ([0-9]+)")
        .matcher(responses)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void eachMistakeHasItsStatusAndMessage() throws IOException {
    String bearer = "Authorization: " + token.header();
    assertThat(call("GET /api")).contains(" 404 ", "start at /api/v1/status");
    assertThat(call("GET /api/v1/routes?stat=valid")).contains(" 400 ", "unknown parameter 'stat'");
    assertThat(call("GET /api/v1/routes?view=pre&view=post")).contains(" 400 ", "more than once");
    assertThat(call("GET /api/v1/routes?view=%zz")).contains(" 400 ", "percent escape");
    assertThat(call("GET /api/v1/explain")).contains(" 400 ", "'prefix' is missing");
    assertThat(call("GET /api/v1/recheck?prefix=10.0.0.0/8")).contains(" 405 ", "use POST");
    assertThat(call("DELETE /api/v1/routes", bearer)).contains(" 405 ", "use GET");
    assertThat(call("POST /api/v1/recheck?prefix=10.0.0.0/8"))
        .contains(" 401 ", "www-authenticate: Bearer");
    assertThat(call("POST /api/v1/recheck?prefix=10.0.0.0/8", bearer + "0")).contains(" 401 ");
    assertThat(call("POST /api/v1/recheck?prefix=10.0.0.0/8", bearer))
        .contains(" 404 ", "is checked");
  }

  @Test
  void otherSitesPagesCannotReadIt() throws IOException {
    String status = "GET /api/v1/status";
    for (String host : List.of("localhost:9323", "127.0.0.1", "[::1]:9323")) {
      assertThat(call(status, "Host: " + host, "Origin: http://" + host))
          .startsWith("HTTP/1.1 200");
    }
    for (String host :
        List.of("site.example", "127.0.0.1.site.example", "localhost.site.example:9323")) {
      assertThat(call(status, "Host: " + host)).startsWith("HTTP/1.1 403");
      assertThat(call(status, "Host: localhost", "Origin: http://" + host))
          .startsWith("HTTP/1.1 403");
      assertThat(call(status, "Host: " + host, "Authorization: " + token.header()))
          .startsWith("HTTP/1.1 200");
      assertThat(call("GET /ready", "Host: " + host)).startsWith("HTTP/1.1 200");
    }
    assertThat(call(status, "Host: localhost", "Origin: null", "Authorization: " + token.header()))
        .contains(" 403 ", "other sites");
    assertThat(call(status, "Host: localhost", "Host: site.example")).startsWith("HTTP/1.1 403");
    assertThat(call(status, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: image"))
        .startsWith("HTTP/1.1 403");
    assertThat(call(status, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document"))
        .as("a link that the operator follows")
        .startsWith("HTTP/1.1 200");
  }

  @Test
  void theTokenForReadingChangesNothing() throws IOException {
    String bearer =
        "Authorization: " + ApiToken.read(folder.resolve("state/api-read.token")).header();
    assertThat(call("GET /metrics", "Host: agent.example", bearer)).startsWith("HTTP/1.1 200");
    assertThat(call("POST /api/v1/pause", bearer)).contains(" 403 ", "can only read");
    assertThat(agent.isPaused()).isFalse();
  }

  @Test
  void headGivesNoBody() throws IOException {
    assertThat(call("HEAD /health")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\n");
  }

  @Test
  void tooLargeARequestIsToldTheLimit() throws IOException {
    assertThat(call("GET /ready", "Cookie: " + "a".repeat(8_200)))
        .contains(" 400 ", "headers of 8192");
    assertThat(call("POST /api/v1/pause", "Content-Length: 1048577"))
        .contains(" 413 ", "over 1048576 bytes");
  }

  @Test
  void malformedRequestsCostOnlyTheirConnection() throws IOException {
    for (String request :
        List.of(
            "nonsense\r\n\r\n",
            "GET /" + "a".repeat(5_000) + " HTTP/1.1\r\n\r\n",
            "GET /ready HTTP/1.1\r\nContent-Length: many\r\n\r\n",
            "POST /ready HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n")) {
      assertThat(codes(exchange(request))).containsExactly("400");
    }
    assertThat(codes(exchange(LAST))).containsExactly("200");
  }

  @Test
  void aBodyIsIgnored() throws IOException {
    assertThat(
            codes(
                exchange(
                    "POST /api/v1/recheck HTTP/1.1\r\nContent-Length: 200000\r\n\r\n"
                        + "a".repeat(200_000)
                        + LAST)))
        .containsExactly("401", "200");
  }

  @Test
  void pipelinedRequestsAreAnsweredInOrder() throws IOException {
    String round =
        Stream.of("/api/v1/routes", "/nothing", "/api/v1/explain?prefix=x", "/api/v1/peers")
            .map(path -> "GET " + path + " HTTP/1.1\r\n\r\n")
            .collect(Collectors.joining());
    assertThat(String.join(" ", codes(exchange(round.repeat(25) + LAST))))
        .isEqualTo("200 404 400 200 ".repeat(25) + "200");
  }

  @Test
  void aConnectionServesOneRequestAfterAnother() throws IOException {
    Socket socket = connect(EDGE, api);
    BufferedReader lines =
        new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    for (String path : List.of("/ready", "/nothing", "/api/v1/status", "/nothing", "/ready")) {
      send(socket, ("GET " + path + " HTTP/1.1\r\n\r\n").getBytes(UTF_8));
      assertThat(lines.readLine())
          .startsWith(path.equals("/nothing") ? "HTTP/1.1 404" : "HTTP/1.1 200");
      assertThat(lines.lines().filter(line -> line.startsWith("{")).findFirst()).isPresent();
    }
  }

  @Test
  void aRequestMayComeByteByByte() throws IOException {
    Socket socket = connect(EDGE, api);
    for (byte octet :
        ("POST /api/v1/recheck HTTP/1.1\r\nContent-Length: 3\r\n\r\nabc" + LAST).getBytes(UTF_8)) {
      socket.getOutputStream().write(octet);
    }
    assertThat(codes(new String(socket.getInputStream().readAllBytes(), UTF_8)))
        .containsExactly("401", "200");
  }

  @Test
  void anOldClientGetsAListingWithoutChunks() throws IOException {
    assertThat(exchange("GET /api/v1/routes HTTP/1.0\r\n\r\n"))
        .endsWith("\r\n\r\n[]\n")
        .doesNotContain("chunked");
  }
}
