package org.pathproof.rpki.sources;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.model.VrpSet;
import org.pathproof.rpki.vrp.Slurm;
import org.pathproof.rpki.vrp.VrpExport;
import org.pathproof.rpki.vrp.WatchedFile;

/** Real files, on a clock that the test moves. */
class RpkiMergerTest {
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

  @TempDir Path folder;
  private final List<RpkiView> views = new ArrayList<>();
  private List<ExportSource> sources;
  private RpkiMerger merger;
  private Instant now = START;

  private void start(Duration maxAge, boolean withSlurm) {
    sources =
        Stream.of("first", "second")
            .map(
                name ->
                    new ExportSource(
                        name, new WatchedFile<>(folder.resolve(name), VrpExport::read), maxAge))
            .toList();
    merger =
        new RpkiMerger(
            List.copyOf(sources),
            withSlurm ? new WatchedFile<>(folder.resolve("slurm"), Slurm::read) : null,
            null,
            views::add);
  }

  private void write(String name, String text) throws IOException {
    Files.move(
        Files.writeString(Files.createTempFile(folder, "new", ""), text),
        folder.resolve(name),
        StandardCopyOption.REPLACE_EXISTING);
  }

  /** Record i expires i + 1 days after the start. */
  private static String export(Instant builtAt, long asn, int records) {
    return IntStream.range(0, records)
        .mapToObj(
            i ->
                "{\"asn\": %d, \"prefix\": \"10.%d.%d.0/24\", \"expires\": %d}"
                    .formatted(
                        asn, i / 256, i % 256, START.plus(Duration.ofDays(i + 1)).getEpochSecond()))
        .collect(
            Collectors.joining(
                ",", "{\"metadata\": {\"buildtime\": \"" + builtAt + "\"}, \"roas\": [", "]}"));
  }

  private VrpSet after(Duration time) {
    now = now.plus(time);
    sources.forEach(source -> source.fetch(now));
    merger.update(now);
    return views.isEmpty() ? null : views.get(views.size() - 1).data().vrps();
  }

  private String problems() {
    return String.join("\n", merger.status().problems());
  }

  @Test
  void theFirstGoodSourceIsUsedAndTheLastGoodDataOutlivesThemAllUntilItIsTooOld()
      throws IOException {
    start(Duration.ofHours(5), false);
    assertThat(after(Duration.ZERO)).as("nothing is served yet").isNull();
    write("first", export(START, 1, 1));
    write("second", export(START, 2, 1));
    assertThat(after(Duration.ZERO).get(0).asn()).isEqualTo(1);

    write("first", export(START, 1, 3).substring(0, 90));
    assertThat(after(Duration.ZERO).get(0).asn()).isEqualTo(2);
    Files.delete(folder.resolve("second"));
    assertThat(after(Duration.ofHours(4)).get(0).asn()).as("no going back").isEqualTo(2);
    assertThat(problems())
        .contains(
            "first: line 1: the JSON is cut short",
            "last good data is kept",
            "second: no such file");

    assertThat(after(Duration.ofHours(2)).size()).isZero();
    write("first", export(START, 1, 1));
    assertThat(after(Duration.ZERO).size()).isZero();
    assertThat(problems())
        .contains("older than rpki.max-age (5h)", "no VRP source has usable data any more");
  }

  @Test
  void anExportWithoutABuildTimeIsAsOldAsItsFile() throws IOException {
    start(Duration.ofHours(5), false);
    write("first", "ASN,IP Prefix,Max Length\nAS1,10.0.0.0/24,24\n");
    Instant written = START.minus(Duration.ofHours(4));
    Files.setLastModifiedTime(folder.resolve("first"), FileTime.from(written));
    assertThat(after(Duration.ZERO).size()).isEqualTo(1);
    assertThat(merger.status().sources().get(0).builtAt()).isEqualTo(written);

    assertThat(after(Duration.ofHours(2)).size()).isZero();
    assertThat(problems()).contains("2029-12-31T20:00:00Z, which is older than rpki.max-age");

    Files.setLastModifiedTime(folder.resolve("first"), FileTime.from(now.plusSeconds(60)));
    assertThat(after(Duration.ZERO).size()).isEqualTo(1);
    assertThat(merger.status().sources().get(0).builtAt()).as("never ahead").isEqualTo(now);
  }

  @Test
  void recordsExpireWithNoNewInputUnlessTimesAreIgnored() throws IOException {
    write("first", export(START, 1, 3));
    start(Duration.ofDays(30), false);
    assertThat(after(Duration.ZERO).size()).isEqualTo(3);
    assertThat(after(Duration.ofHours(1)).size()).isEqualTo(3);
    assertThat(views).hasSize(1);
    assertThat(after(Duration.ofDays(1)).size()).isEqualTo(2);
    start(null, false);
    assertThat(after(Duration.ofDays(999)).size()).isEqualTo(3);
  }

  @Test
  void aSuddenLossOfMostRecordsIsBelievedOnlyIfItLasts() throws IOException {
    write("first", export(START, 1, 2_000));
    start(Duration.ofDays(1), false);
    assertThat(after(Duration.ZERO).size()).isEqualTo(2_000);
    write("first", export(START, 1, 999));
    assertThat(after(Duration.ofMinutes(1)).size()).isEqualTo(2_000);
    assertThat(problems()).contains("fell from 2000 to 999");
    assertThat(after(Duration.ofHours(1)).size()).isEqualTo(999);
  }

  @Test
  void nothingIsServedWithoutSlurmAndABadOneKeepsTheLastGood() throws IOException {
    write("first", export(START, 1, 2));
    write("slurm", "{");
    start(null, true);
    assertThat(after(Duration.ZERO)).isNull();
    write(
        "slurm",
        "{\"slurmVersion\": 1, \"validationOutputFilters\": {\"prefixFilters\": [{\"prefix\":"
            + " \"10.0.0.0/24\"}]}}");
    assertThat(after(Duration.ZERO).size()).isEqualTo(1);
    write(
        "slurm",
        "{\"slurmVersion\": 1, \"validationOutputFilters\": {\"prefixFilters\": [{\"prefx\":"
            + " \"10.0.0.0/24\", \"asn\": 1}]}}");
    write("first", export(START, 1, 3));
    assertThat(after(Duration.ZERO).size()).isEqualTo(2);
    assertThat(problems())
        .contains("slurm: prefixFilters[0]: unknown member 'prefx'", "last good content is kept");
  }

  @Test
  void badJsonIsDescribedWithoutTheParsersWords() throws IOException {
    write("first", "{\"roas\": [{\"asn\n}]}");
    write("second", "{\"roas\": [,]}");
    start(null, false);
    after(Duration.ZERO);
    assertThat(problems())
        .contains("is a quote missing?", "stray or missing comma")
        .doesNotContain("code ");
  }
}
