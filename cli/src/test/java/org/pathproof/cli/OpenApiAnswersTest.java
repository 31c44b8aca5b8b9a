package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every call's real answer must be what openapi.yaml says, with no field left out of it. */
class OpenApiAnswersTest extends BusyFixture {
  private static final List<String> CALLS =
      List.of(
          "GET /ready",
          "GET /health",
          "GET /metrics",
          "GET /api/v1/openapi.yaml",
          "GET /api/v1/status",
          "GET /api/v1/token-file",
          "GET /api/v1/peers",
          "GET /api/v1/routes",
          "GET /api/v1/search?limit=1",
          "GET /api/v1/trends",
          "GET /api/v1/trends/peers",
          "GET /api/v1/explain?prefix=" + CHECKED,
          "GET /api/v1/explain?prefix=" + OWNED,
          "GET /api/v1/traceback/tree",
          "POST /api/v1/recheck?prefix=" + CHECKED,
          "POST /api/v1/pause",
          "POST /api/v1/resume",
          "POST /api/v1/reload",
          "POST /api/v1/overrides?state=valid&for=1h&prefix=" + CHECKED,
          "GET /api/v1/overrides",
          "DELETE /api/v1/overrides?prefix=" + CHECKED,
          "GET /api/v1/history?prefix=" + CHECKED,
          "GET /api/v1/history?at=now&prefix=" + OWNED,
          "GET /api/v1/incidents",
          "GET /api/v1/alerts?incident=1",
          "POST /api/v1/acknowledge?incidents=1");

  private String call(String request, boolean withToken) throws IOException {
    String head =
        request
            + " HTTP/1.0\r\nHost: agent.example\r\n"
            + (withToken ? "Authorization: " + token.header() + "\r\n" : "")
            + "\r\n";
    return new String(
        connect(EDGE, api, head.getBytes(UTF_8)).getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void eachCallTakesAndAnswersWhatTheFileSays() throws IOException {
    OpenApi file = OpenApi.served();
    assertThat(CALLS.stream().map(call -> call.split("\\?", -1)[0]).distinct())
        .containsExactlyInAnyOrderElementsOf(file.calls());
    for (String call : CALLS) {
      String name = call.split("\\?", -1)[0];
      String answer = call(call, true);
      // Traceback cannot run here, so its refusal is all there is to check.
      assertThat(answer)
          .as(call)
          .startsWith(name.endsWith("/tree") ? "HTTP/1.1 404" : "HTTP/1.1 200");
      String type = answer.replaceFirst("(?s).*?content-type: ([a-z/]+).*", "$1");
      file.assertAnswer(name, answer.substring(9, 12), type, body(answer));
      assertThat(call(call, false).startsWith("HTTP/1.1 200"))
          .as(call)
          .isEqualTo(file.isOpen(name));
      // Health checkers add parameters of their own, so it refuses none.
      if (!name.equals("GET /ready")) {
        assertParameters(file, name, call);
      }
    }
  }

  private void assertParameters(OpenApi file, String name, String call) throws IOException {
    String taken =
        ApiClient.MAPPER
            .readTree(body(call(name + "?unknown=1", true)))
            .path("error")
            .asText()
            .replaceFirst(".*this call takes (none)?", "");
    List<JsonNode> parameters = file.parameters(name);
    assertThat(Stream.of(taken.split(", ")).filter(each -> !each.isEmpty()))
        .as(name)
        .containsExactlyInAnyOrderElementsOf(
            parameters.stream().map(each -> each.get("name").asText()).toList());
    for (JsonNode parameter : parameters) {
      String without = call.replaceFirst("\\b" + parameter.get("name").asText() + "=[^&]*", "");
      if (parameter.path("required").asBoolean()) {
        assertThat(call(without, true)).as(without).contains(" 400 ", "is missing");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{\"status\": 1}",
        "{\"status\": \"fine\"}",
        "{\"status\": \"ok\", \"more\": 1}"
      })
  void anAnswerThatStraysIsNoticed(String body) throws IOException {
    OpenApi file = OpenApi.served();
    assertThatThrownBy(() -> file.assertAnswer("GET /health", "200", "application/json", body))
        .isInstanceOf(AssertionError.class);
  }
}
