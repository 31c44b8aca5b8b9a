package org.pathproof.agent.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpenApiTest {
  @Test
  void theFileHasEveryCallAndNoOther() throws IOException {
    assertThat(OpenApi.served().calls())
        .containsExactlyInAnyOrderElementsOf(
            ApiRoutes.ALL.stream().map(route -> route.method() + " " + route.path()).toList());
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
    assertThatThrownBy(() -> file.assertAnswer("GET /health", "200", Reply.JSON, body))
        .isInstanceOf(AssertionError.class);
  }
}
