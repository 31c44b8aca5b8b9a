package org.pathproof.agent.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.policy.verdict.VerdictOverride;

class OverrideFileTest {
  @TempDir Path folder;

  @Test
  void readsFormatOneAndWhatItWrote() throws IOException {
    Files.writeString(
        folder.resolve("overrides.json"),
        """
        {"format": 1, "overrides": [
          {"router": "edge", "prefix": "203.0.113.0/24", "peer": null, "valid": true, "until": 1900000000000, "note": ""},
          {"router": "edge", "prefix": "203.0.113.0/24", "peer": "192.0.2.2", "valid": false, "until": 5, "note": "a test"}]}
        """);
    Prefix prefix = Prefix.parse("203.0.113.0/24");
    Map<String, List<VerdictOverride>> overrides =
        Map.of(
            "edge",
            List.of(
                new VerdictOverride(prefix, null, State.VALID, 1_900_000_000_000L, ""),
                new VerdictOverride(
                    prefix, IpAddress.parse("192.0.2.2"), State.INVALID, 5, "a test")));
    OverrideFile file = new OverrideFile(folder);
    assertThat(file.read()).isEqualTo(overrides);
    file.write(overrides);
    assertThat(file.read()).isEqualTo(overrides);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{",
        "[]",
        "{\"format\": 2, \"overrides\": []}",
        "{\"format\": 1, \"overrides\": [{}]}"
      })
  void aBadFileIsNamed(String content) throws IOException {
    Files.writeString(folder.resolve("overrides.json"), content);
    assertThatThrownBy(new OverrideFile(folder)::read)
        .hasMessageContainingAll("overrides.json", "move that file away");
  }
}
