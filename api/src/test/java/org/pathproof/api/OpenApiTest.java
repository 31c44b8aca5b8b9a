package org.pathproof.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OpenApiTest {
  @Test
  void theFileHasEveryCallAndNoOther() throws IOException {
    List<String> calls = new ArrayList<>();
    new YAMLMapper()
        .readTree(Endpoints.openApi(new Query(Map.of())).text())
        .get("paths")
        .forEachEntry(
            (path, methods) ->
                methods.forEachEntry(
                    (method, operation) ->
                        calls.add(method.toUpperCase(Locale.ROOT) + " " + path)));
    assertThat(calls)
        .containsExactlyInAnyOrderElementsOf(
            ApiRoutes.ALL.stream().map(route -> route.method() + " " + route.path()).toList());
  }
}
