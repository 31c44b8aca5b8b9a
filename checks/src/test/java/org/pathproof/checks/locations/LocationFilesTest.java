package org.pathproof.checks.locations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.checks.Location;
import org.pathproof.testkit.Requirements;

class LocationFilesTest {
  private static final Location AMSTERDAM = new Location(52.37, 4.9, 50);
  private static final Location BOSTON = new Location(42.36, -71.06, 50);

  @TempDir Path dir;
  private final List<String> warnings = new ArrayList<>();

  /** In the texts, a tilde ends a line. */
  private Map<Long, Location> read(String... texts) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String text : texts) {
      files.add(Files.writeString(dir.resolve("file" + files.size()), text.replace('~', '\n')));
    }
    return LocationFiles.read(files, warnings::add);
  }

  private static Location country(String code) throws IOException {
    return Gazetteer.load().country(code);
  }

  private static void assertCovers(Location outer, Location inner) {
    assertThat(outer.kmTo(inner) + inner.radiusKm()).isLessThanOrEqualTo(outer.radiusKm() + 0.001);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "65000,52.37,4.9~AS65001,-33.87,151.21,7.5",
        "# ours~~as65000\t52.37\t4.9\t~65001\t-33.87\t151.21\t7.5~",
        "Our ASes by country, 2026;;;~;;;~ASN;LATITUDE;LONGITUDE;Radius"
            + " (km)~65000;52,37;4,9;~65001;-33,87;151,21;7,5",
        "name,lng,lat,AS,uncertainty~\"A,"
            + " \"\"B\"\"~C\",\"4,9\",\"52,37\",65000~x;y,151.21,-33.87,65001,7.5",
        "Each AS and its country~65000   52.37  4.9  # home~65001 \u221233.87 151.21 7.5",
        "# as lon lat km~65000,4.9,52.37~65001,151.21,-33.87,7.5"
      })
  void aTableIsReadAsPeopleSaveIt(String text) throws IOException {
    assertThat(read(text))
        .isEqualTo(Map.of(65000L, AMSTERDAM, 65001L, new Location(-33.87, 151.21, 7.5)));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void packedUtf16IsRead(boolean gzip) throws IOException {
    Path file = dir.resolve("x");
    try (OutputStream raw = Files.newOutputStream(file);
        OutputStream out =
            gzip ? new GZIPOutputStream(raw) : new BZip2CompressorOutputStream(raw)) {
      out.write("65000,52.37,4.9\r\n".getBytes(StandardCharsets.UTF_16));
    }
    assertThat(LocationFiles.read(List.of(file), warnings::add)).containsEntry(65000L, AMSTERDAM);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 25));
    assertThatThrownBy(() -> LocationFiles.read(List.of(file), warnings::add))
        .isInstanceOf(IOException.class)
        .hasMessageStartingWith(file + ": ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "1,2,3~2,151.2,-33.9|line 2: the latitude is '151.2', but must be a number from -90 to 90",
        "AS1x,52.3,4.9~2,3,4|line 1: 'AS1x' is not an AS number",
        "4294967296,1,1|not an AS number",
        "1,52,37,4,90|line 1: the row has 5 cells",
        "1,NaN,1|the latitude is 'NaN'",
        "1,2|the longitude is ''",
        "1;52,3;4,9;1.500|two ways",
        "1,NL~2,QQ|line 2: 'QQ' is not a country",
        "as,lat,lon,radius (miles)|give 'uncertainty' in km",
        "as,lat,x|the heading must name",
        "1,2,3~2,\"3,4|line 2: a quote is never closed",
        "1,EU|location of no AS; line 1: AS1 has an unknown place",
        "hello|location of no AS",
        "aut-num: AS1~org: ORG-X|its organisation 'ORG-X' is in none of the files",
        "{\"a\": 1}|seems to be JSON",
        "``|seems to be empty"
      })
  void aBadFileIsRefusedWithItsPlace(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll("file0: ", message);
  }

  @Test
  void aHeadingThatIsNotUnderstoodIsTold() throws IOException {
    assertThat(read("Netz;Breite;Länge~1;52,37;4,9")).containsEntry(1L, AMSTERDAM);
    assertThat(warnings).singleElement().asString().contains("taken as AS, latitude, longitude");
  }

  @Test
  void anAsInSeveralCountriesIsCoveredUnlessOneIsUnknown() throws IOException {
    Map<Long, Location> read = read("1\tNL\t5~1\tde\t1~2\tNL\t1~2\tEU\t1~3\tNA\t1");
    assertThat(read).containsOnlyKeys(1L, 3L);
    assertCovers(read.get(1L), country("NL"));
    assertCovers(read.get(1L), country("DE"));
    assertThat(read.get(1L).radiusKm()).isLessThan(700);
    assertThat(warnings).singleElement().asString().contains("left out: 1, first at line 4");
  }

  @Test
  void aJoinedCircleCoversBothAndIsNoLargerThanItMustBe() {
    Random random = new Random(1);
    Supplier<Location> any =
        () ->
            new Location(
                random.nextDouble(-90, 90), random.nextDouble(-180, 180), random.nextDouble(3000));
    for (int i = 0; i < 2_000; i++) {
      Location one = any.get();
      Location other = any.get();
      Location both = Circles.around(one, other);
      assertCovers(both, one);
      assertCovers(both, other);
      assertThat(both.radiusKm())
          .isLessThan(
              0.01
                  + Math.max(
                      Math.max(one.radiusKm(), other.radiusKm()),
                      (one.kmTo(other) + one.radiusKm() + other.radiusKm()) / 2));
    }
  }

  @Test
  void arinIsReadInItsOldLiveAndBulkForms() throws IOException {
    Map<Long, Location> read =
        read(
            "[Querying whois.arin.net]~~OrgName: Old~OrgID: OLD~City: Boston~StateProv: MA~Country:"
                + " US~~ASNumber: 1~~ASNumber: 2 - 3~ASHandle: AS2~Organization: New (Inc)"
                + " (NEW-1)~~OrgId: NEW-1~City: Portland~StateProv: ME~Country: US~~ASHandle:"
                + " AS4~OrgID: BULK~~NetHandle: NET-1~OrgID: OLD~~ASNumber: 5~~ASNumber: 6 -"
                + " 4000000000~OrgID: OLD",
            "OrgID: BULK~City: BOSTON~State/Prov: MA~Country: US");
    assertThat(read)
        .containsOnlyKeys(1L, 2L, 3L, 4L)
        .containsEntry(1L, BOSTON)
        .containsEntry(4L, BOSTON);
    assertCovers(read.get(3L), new Location(43.66, -70.26, 0));
    assertThat(read.get(3L).radiusKm()).as("Maine, not Oregon's Portland").isBetween(200.0, 400.0);
    assertThat(warnings).singleElement().asString().contains("left out: 2");
  }

  @Test
  void rpslIsReadAndTheMostPreciseSourceWins() throws IOException {
    Map<Long, Location> read =
        read(
            "2|ripencc|1|3|1|1|+0100~ripencc|*|asn|*|3|summary~ripencc|NL|asn|1|2|20000101|allocated~ripencc|FI|asn|8|2|20000101|assigned|x~ripencc||asn|10|1||available",
            "% notice~~aut-num: AS1~org: org-a~~aut-num: AS2~geoloc: 10.5 -20~~aut-num:"
                + " AS3~country: DE # not NL~org: ORG-A~~aut-num: AS4~descr: 1 London Road,"
                + " Amsterdam~country: GB~~aut-num: AS5~descr: X~descr: Chicago, IL~~aut-num:"
                + " AS6~descr: 1 Main St NE, Boston MA 02110, USA~~aut-num: AS7~country:"
                + " EU~~organisation: ORG-A~address: Street 1~  1016 AB Amsterdam~+ The"
                + " Netherlands");
    assertThat(read)
        .isEqualTo(
            Map.of(
                1L,
                AMSTERDAM,
                2L,
                new Location(10.5, -20, 50),
                3L,
                country("DE"),
                4L,
                country("GB"),
                6L,
                BOSTON,
                8L,
                country("FI"),
                9L,
                country("FI")));
    assertThat(warnings).singleElement().asString().contains("file1", "left out: 2");
  }

  @Test
  void everyIsoCountryIsKnown() throws IOException {
    Gazetteer gazetteer = Gazetteer.load();
    assertThat(Locale.getISOCountries()).allMatch(code -> code.equals(gazetteer.countryCode(code)));
  }

  @ParameterizedTest
  @CsvSource({
    "as-country-2022.tsv.gz, 79360, 1103, NL",
    "delegated-ripencc-extended-2013.gz, 24617, 3320, DE",
    "delegated-afrinic-extended.gz, 2440, 1228, ZA"
  })
  void realFilesAreRead(String name, int ases, long asn, String code) throws IOException {
    Map<Long, Location> read =
        LocationFiles.read(List.of(Requirements.data("topology/" + name)), warnings::add);
    assertThat(read).hasSize(ases).containsEntry(asn, country(code));
  }
}
