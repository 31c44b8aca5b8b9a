package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;

/** What one command did. */
record Outcome(int code, String out, String err) {
  static Outcome of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    return new Outcome(code, out.toString(), err.toString());
  }

  /** The output of a command that must succeed. */
  String text() {
    assertThat(code).as(err).isZero();
    assertThat(err).isEmpty();
    return out;
  }

  /** The same, with the padding of columns taken out. */
  List<String> rows() {
    return text().lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }

  JsonNode json() throws IOException {
    return ApiClient.MAPPER.readTree(text());
  }

  /** The command failed with one line, which has all these parts. */
  void assertFailed(int expectedCode, String... parts) {
    assertThat(err)
        .startsWith("pathproof: ")
        .hasLineCount(1)
        .contains(parts)
        .doesNotContain("Exception");
    assertThat(code).as(err).isEqualTo(expectedCode);
    assertThat(out).isEmpty();
  }
}
