package org.pathproof.bgp.mrt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.testkit.Requirements;

/** Collectors' and routers' own files, against what bgpdump makes of them. */
class RealDumpsTest {
  /** bgpdump misreads these. */
  private static final Set<String> MISREAD = Set.of("bird_bgp.mrt", "rrc00.bview.20000111.0032.gz");

  @TempDir Path dir;

  private static final class Counts implements DumpListener {
    long tableRoutes;
    long announcements;
    long withdrawals;
    final Set<Prefix> prefixes = new HashSet<>();
    final Set<AsPath> paths = new HashSet<>();
    final List<String> warnings = new ArrayList<>();

    Counts(String name) throws IOException {
      this(Requirements.data("mrt/" + name));
    }

    Counts(Path file) throws IOException {
      DumpReader.read(file, this);
    }

    @Override
    public void event(long epochMillis, boolean fromTable, RouteEvent event) {
      if (event instanceof RouteEvent.Announce announce) {
        tableRoutes += fromTable ? announce.routes().size() : 0;
        announcements += fromTable ? 0 : announce.routes().size();
        announce.routes().forEach(route -> prefixes.add(route.prefix()));
        paths.add(announce.attributes().asPath());
      } else if (event instanceof RouteEvent.Withdraw withdraw) {
        withdrawals += withdraw.routes().size();
        withdraw.routes().forEach(route -> prefixes.add(route.prefix()));
      }
    }

    @Override
    public void multicast(RouteEvent event) {
      event(0, false, event);
    }

    @Override
    public void warning(String text) {
      warnings.add(text);
    }

    List<Long> figures() {
      return List.of(
          tableRoutes,
          announcements,
          withdrawals,
          (long) prefixes.size(),
          prefixes.stream().filter(prefix -> prefix.family() == Family.IPV6).count(),
          paths.stream()
              .flatMap(path -> path.segments().stream())
              .flatMap(segment -> segment.asns().stream())
              .distinct()
              .count());
    }
  }

  @TestFactory
  Stream<DynamicTest> theCountsAgree() throws IOException {
    return Files.readAllLines(Requirements.data("mrt/counts.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .filter(row -> !MISREAD.contains(row[0]))
        .map(row -> DynamicTest.dynamicTest(row[0], () -> check(row)));
  }

  private void check(String[] row) throws IOException {
    Counts counts = new Counts(row[0]);
    if (row[1].equals("BGP")) {
      // In this type, bgpdump prints the peer's address in place of each withdrawn prefix's.
      row[6] = "481";
    }
    assertThat(counts.figures())
        .as("%s %s", row[0], counts.warnings)
        .isEqualTo(Stream.of(2, 3, 4, 6, 7, 8).map(column -> Long.valueOf(row[column])).toList());
    assertThat(counts.warnings)
        .as(row[0])
        .hasSize(row[0].contains("firstMB") || row[0].contains("trailing_bits") ? 1 : 0);
  }

  @Test
  void theFilesThatBgpdumpMisreadsAreRead() throws IOException {
    Counts early = new Counts("rrc00.bview.20000111.0032.gz");
    assertThat(early.warnings).isEmpty();
    assertThat(early.prefixes).hasSizeBetween(60_000, 100_000);
    assertThat(new Counts("bird_bgp.mrt").prefixes)
        .map(Prefix::toString)
        .containsExactlyInAnyOrder(
            "172.17.0.0/24", "172.17.1.0/24", "172.17.2.0/24", "192.168.16.0/24");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "updates.20100722.2015.gz",
        "updates.20020722.2238.gz",
        "bird-mrtdump_bgp.mrt",
        "bird-mrtdump_rib.mrt",
        "bview.ipv4_unicast_add_path.gz",
        "quagga_rib.mrt",
        "openbgpd_rib_table-v2.mrt"
      })
  void bgpdumpsTextGivesTheSameRoutes(String name) throws Exception {
    Path file = Requirements.data("mrt/" + name);
    Path text = dir.resolve("text");
    new ProcessBuilder(
            Requirements.program("bgpdump").toString(),
            "-q",
            "-m",
            "-l",
            "-p",
            "-u",
            file.toString())
        .redirectOutput(text.toFile())
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start()
        .waitFor();
    Heard heard = Heard.of(text);
    assertThat(heard.warnings).isEmpty();
    assertThat(heard.lines).isNotEmpty().isEqualTo(Heard.of(file).lines);
  }
}
