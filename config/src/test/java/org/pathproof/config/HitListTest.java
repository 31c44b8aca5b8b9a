package org.pathproof.config;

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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** A tilde stands for a line break. */
class HitListTest {
  private static final Map<Prefix, IpAddress> TWO =
      Map.of(
          Prefix.parse("203.0.113.0/24"),
          IpAddress.parse("203.0.113.1"),
          Prefix.parse("2001:db8::/32"),
          IpAddress.parse("2001:db8::1"));

  @TempDir Path folder;

  private Map<Prefix, IpAddress> load(String hitList, String listed) throws IOException {
    Files.writeString(folder.resolve("hits.txt"), hitList);
    String yaml =
        "targets-file: hits.txt\ntargets: ["
            + listed
            + "]\nrouters: [{name: edge, kind: other, asn: 1, address: 127.0.0.1}]";
    return ConfigLoader.load(Files.writeString(folder.resolve("pathproof.yaml"), yaml), List.of())
        .targets();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "203.0.113.0/24 203.0.113.1~2001:db8::/32\t2001:DB8::1",
        "# ours~~203.0.113.1 203.0.113.0/24 # web~2001:db8::1 2001:db8::/32~",
        "\ufeffprefix,address,note\r~"
            + "203.0.113.0/24,203.0.113.1,\"web, main\"\r~"
            + "2001:db8::/32,2001:db8::1,\r~"
            + ",,\r~",
        "id,note,address,prefix~1,web"
            + " server,203.0.113.1,203.0.113.0/24~2,,2001:db8::1,2001:db8::/32",
        "203.0.113.0/24,203.0.113.1,was 203.0.113.9~2001:db8::/32,2001:db8::1",
        "sep=;~"
            + "Hit list~"
            + "\"prefix\";\"address\"~"
            + "\"203.0.113.0/24\";\"203.0.113.1\"~"
            + "2001:db8::/32;2001:db8::1~",
        "Exported 01/02/2024 10:30:00~"
            + "prefix,address~"
            + "203.0.113.0/24,203.0.113.1~"
            + "2001:db8::/32,2001:db8::1~",
        "203.0.113.0/24|203.0.113.1~2001:db8::/32|2001:db8::1~203.0.113.0/24|203.0.113.1~"
      })
  void usualLayoutsGiveTheSameTargets(String text) throws IOException {
    assertThat(load(text.replace('~', '\n'), "")).isEqualTo(TWO);
  }

  @Test
  void theConfigurationOverridesTheFile() throws IOException {
    assertThat(
            load(
                "203.0.113.0/24 203.0.113.9\n2001:db8::/32 2001:db8::1",
                "{prefix: 203.0.113.0/24, address: 203.0.113.1}"))
        .isEqualTo(TWO);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          203.0.113.0/24                                          | 1 | expected one prefix and one address
          203.0.113.0/24 198.51.100.1                             | 1 | outside the prefix
          203.0.113/24 host                                       | 1 | 203.0.113/24
          203.0.113.0/24 203.0.113.1~203.0.113.0/24 203.0.113.2   | 2 | already has the target 203.0.113.1
          203.0.113.0/24 203.0.113.1~~some words                  | 3 | some
          only~words                                              | 1 | no targets in this file
          ~                                                       | 1 | no targets in this file
          gateway 203.0.113.9,203.0.113.0/24,203.0.113.1          | 1 | expected one prefix and one address
          """)
  void aBadLineIsNamedAndNeverSkipped(String text, int line, String problem) {
    assertThatThrownBy(() -> load(text.replace('~', '\n'), ""))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("hits.txt:" + line + ": ")
        .hasMessageContaining(problem);
  }
}
