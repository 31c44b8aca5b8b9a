package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalyzeCommandTest {
  private static final String PEER = "192.0.2.1";
  private static final long DAY = 86_400;

  @TempDir Path folder;
  private Path baseline;
  private Path hijack;

  @BeforeEach
  void write() throws IOException {
    baseline =
        new DumpText()
            .announce(1_000, PEER, "20.0.0.0/16", "1 2 30")
            .announce(1_000, PEER, "21.0.0.0/16", "1 3 20")
            .write(folder.resolve("baseline"));
    hijack =
        new DumpText()
            .announce(2_000, PEER, "20.0.5.0/24", "1 3 20")
            .withdraw(2_060, PEER, 1, "20.0.5.0/24")
            .write(folder.resolve("hijack"));
  }

  private List<String> kinds(Object... more) throws IOException {
    return Outcome.of(Stream.concat(Stream.of("analyze", "--json"), Stream.of(more)).toArray())
        .json()
        .get("alerts")
        .findValuesAsText("kind");
  }

  @Test
  void summarises() {
    assertThat(Outcome.of("analyze", "--baseline", baseline, hijack).rows())
        .containsSubsequence(
            "Read 0 table routes, 1 announcement, 1 withdrawal",
            "Model 5 ASes (0 in the core), 4 links and 2 prefix owners",
            "Found 1 alert in 1 incident",
            "more-specific 1 0 0",
            "high possible hijack by AS20: 20.0.5.0/24",
            "from 1970-01-01T00:33:20Z to 1970-01-01T00:34:20Z");
  }

  @Test
  void withoutABaselineItLearnsFromTheFirstPeriodAndSaysSo() throws IOException {
    assertThat(Outcome.of("analyze", baseline, hijack).text())
        .contains("0 alerts", "use --baseline");
    assertThat(kinds("--learn", "10m", baseline, hijack)).containsExactly("more-specific");
  }

  @Test
  void aRoaOrAnAllowRuleClearsTheAlert() throws IOException {
    Path vrps =
        Files.writeString(
            folder.resolve("vrps.csv"), "ASN,IP Prefix,Max Length\nAS20,20.0.5.0/24,24\n");
    Path allow =
        Files.writeString(
            folder.resolve("allow.yaml"), "checks: {allow: [{prefix: 20.0.0.0/16, origin: AS20}]}");
    assertThat(kinds("--baseline", baseline, "--vrps", vrps, hijack)).isEmpty();
    assertThat(kinds("--baseline", baseline, "-c", allow, hijack)).isEmpty();
  }

  @Test
  void anOwnerKeepsItsPrefixUntilItHasWithdrawnItAndStayedQuiet() throws IOException {
    DumpText late =
        new DumpText()
            .withdraw(2_000, PEER, 1, "21.0.0.0/16")
            .announce(30 * DAY, PEER, "21.0.0.0/16", "1 2 30")
            .announce(30 * DAY, PEER, "20.0.5.0/24", "1 3 20");
    assertThat(kinds("--baseline", baseline, late.write(folder.resolve("late"))))
        .containsExactly("more-specific");
  }

  @Test
  void locationsBringTheDistanceCheck() throws IOException {
    baseline =
        new DumpText()
            .announce(1_000, PEER, "20.0.0.0/16", "1 2 3 4 30")
            .announce(1_000, PEER, "21.0.0.0/16", "1 4 2 20")
            .announce(1_000, PEER, "22.0.0.0/16", "1 3 20")
            .write(baseline);
    Path places =
        Files.writeString(folder.resolve("places.csv"), "AS20,48.9,2.4\nAS30,-33.9,151.2\n");
    Path forged =
        new DumpText()
            .announce(2_000, PEER, "20.0.0.0/16", "1 3 20 30")
            .write(folder.resolve("forged"));
    assertThat(kinds("--baseline", baseline, forged)).isEmpty();
    assertThat(kinds("--baseline", baseline, "--locations", places, forged))
        .containsExactly("distance");
  }

  @Test
  void aDamagedFileGivesTheRestAndAWarning() throws IOException {
    Files.writeString(hijack, "BGP4MP|2100|A|192.0", StandardOpenOption.APPEND);
    Outcome outcome = Outcome.of("analyze", "--baseline", baseline, hijack);
    assertThat(outcome.code()).isZero();
    assertThat(outcome.out()).contains("1 alert");
    assertThat(outcome.err()).startsWith("pathproof: warning: " + hijack).contains("3");
  }

  @Test
  void namesWhatIsWrongWithAFile() throws IOException {
    Outcome.of("analyze", folder.resolve("absent")).assertFailed(2, "absent", "no such file");
    Outcome.of("analyze", Files.writeString(folder.resolve("other"), "{\"data\": []}"))
        .assertFailed(2, "other", "JSON");
  }
}
