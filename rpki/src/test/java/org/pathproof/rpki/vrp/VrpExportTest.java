package org.pathproof.rpki.vrp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pathproof.model.Aspa;
import org.pathproof.model.Prefix;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Vrp;
import org.pathproof.testkit.Requirements;

class VrpExportTest {
  private static final String CSV =
      """
      ASN,IP Prefix,Max Length,Trust Anchor
      AS65000,192.0.2.0/24,25,lab
      AS0,2001:db8::/32,32,lab
      """;
  private static final List<Vrp> RECORDS =
      List.of(
          new Vrp(Prefix.parse("192.0.2.0/24"), 25, 65000),
          Vrp.exact(Prefix.parse("2001:db8::/32"), 0));

  private static RpkiData read(byte[] bytes) throws IOException {
    return VrpExport.read(new ByteArrayInputStream(bytes)).validAt(Instant.MIN);
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(plain);
    }
    return bytes.toByteArray();
  }

  private static byte[] bzip2(byte[] plain) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new BZip2CompressorOutputStream(bytes)) {
      out.write(plain);
    }
    return bytes.toByteArray();
  }

  static Stream<byte[]> sameRecords() throws IOException {
    return Stream.of(
        CSV.getBytes(UTF_8),
        bzip2(CSV.getBytes(UTF_8)),
        gzip(CSV.getBytes(StandardCharsets.UTF_16)),
        ("\ufeffOur VRPs\r\n\r\n" + CSV.replace(",", ";").replace("\n", "\r\n") + ";;;\r\n")
            .getBytes(StandardCharsets.UTF_16LE),
        "\"MAX LENGTH\"\tprefix\tasn\n25\t192.0.2.0/24\t65000\n\t2001:DB8::/32\tas0"
            .getBytes(UTF_8),
        """
        {"other": [{"roas": 1}], "roas": [{"asn": "AS65000", "prefix": "192.0.2.0/24", "maxLength": 25},
          {"asn": 0, "prefix": "2001:db8::/32"}, {"asn": 0, "prefix": "2001:db8::/32", "maxLength": 32}]}
        """
            .getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("sameRecords")
  void everyFormGivesTheSameRecords(byte[] file) throws IOException {
    assertThat(read(file).vrps().stream()).containsExactlyElementsOf(RECORDS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|it is empty",
        "<html>|neither JSON, nor CSV",
        "// ours~{~|line 2: JSON starts here",
        "ASN,IP Prefix,Max Length~|no records follow",
        "{\"slurmVersion\": 1}|no 'roas' list",
        "{\"roas\": [{\"asn\": 1, \"prefix\": \"192.0.2.0/24\"}|cut short",
        "{\"roas\": [{\"asn\": 4294967296, \"prefix\": \"192.0.2.0/24\"}]}|line 1: '4294967296' is"
            + " not an AS number",
        "{\"roas\": [{\"asn\": 1, \"prefix\": \"192.0.2.0/24\", \"maxLength\": 23}]}|is 24 to 32,"
            + " not 23",
        "ASN,IP Prefix,Max Length,Trust Anchor~AS1,192.0.2.0/24,2|line 2: has 3 of 4 columns"
      })
  void aFaultRefusesTheWholeFileAndIsNamed(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('~', '\n').getBytes(UTF_8)))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "1893456000",
    "1893456000.0",
    "2030-01-01 00:00:00",
    "2030-01-01T01:00:00+0100",
    "2029-12-31T19:00:00-05:00"
  })
  void everyFormGivesTheSameTime(String text) {
    assertThat(Fields.time(text)).isEqualTo(1_893_456_000L);
  }

  @Test
  void anEmptySlurmFileIsCalledSo() {
    assertThatThrownBy(() -> Slurm.read(new ByteArrayInputStream(new byte[0])))
        .hasMessage("it is empty");
  }

  @Test
  void compressedDataMustBeWholeAndWithinTheLimit() throws IOException {
    byte[] packed = gzip((CSV + "\n".repeat(2 << 20)).getBytes(UTF_8));
    assertThatThrownBy(() -> read(Arrays.copyOf(packed, packed.length - 9)))
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> VrpExport.read(new ByteArrayInputStream(packed), 1 << 20))
        .hasMessageContaining("limit of 1 MiB");
  }

  @ParameterizedTest
  @CsvSource({
    "routinator-sample.csv, 1, 0, 0",
    "routinator-sample.csvext, 1, 0, 0",
    "routinator-sample.json, 1, 1, 1",
    "routinator-sample.jsonext, 1, 1, 1",
    "stayrtr-small.json, 2, 0, 0"
  })
  void otherValidatorsExportsAreRead(String name, int vrps, int aspas, int keys)
      throws IOException {
    RpkiData data = read(Files.readAllBytes(Requirements.data("rpki/vrp/" + name)));
    assertThat(List.of(data.vrps().size(), data.aspas().size(), data.routerKeys().size()))
        .containsExactly(vrps, aspas, keys);
  }

  @ParameterizedTest
  @CsvSource({"rpki-rs-full.json, 6, 3", "rpki-rs-full-v2.json, 7, 4"})
  void otherValidatorsSlurmFilesAreRead(String name, int filters, int assertions)
      throws IOException {
    Slurm slurm =
        new WatchedFile<>(Requirements.data("rpki/slurm/" + name), Slurm::read).readIfChanged();
    assertThat(List.of(slurm.filters(), slurm.assertions())).containsExactly(filters, assertions);
  }

  @Test
  void slurmFiltersBeforeItAsserts() throws IOException {
    String text =
        """
        {"slurmVersion": 2,
         "validationOutputFilters": {"prefixFilters": [{"prefix": "192.0.0.0/16", "asn": 65000}, {"prefix": "2001:db8::/33"}], "aspaFilters": [{"customerAsn": 1}]},
         "locallyAddedAssertions": {"prefixAssertions": [{"prefix": "192.0.3.0/24", "asn": 65000}], "aspaAssertions": [{"customerAsn": 1, "providerAsns": [3]}]}}
        """;
    RpkiData data =
        Slurm.read(new ByteArrayInputStream(text.getBytes(UTF_8)))
            .applyTo(RpkiData.of(RECORDS, List.of(new Aspa(1, List.of(2L))), List.of()));
    assertThat(data.vrps().stream())
        .containsExactly(Vrp.exact(Prefix.parse("192.0.3.0/24"), 65000), RECORDS.get(1));
    assertThat(data.aspas().values()).containsExactly(new Aspa(1, List.of(3L)));
  }

  @Test
  void anEtagIsKeptOnlyWithADownloadThatCouldBeRead() throws IOException {
    Iterator<String> bodies = List.of("{\"roas\": [", CSV).iterator();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          boolean known = "\"1\"".equals(exchange.getRequestHeaders().getFirst("If-None-Match"));
          exchange.getResponseHeaders().set("ETag", "\"1\"");
          exchange.getResponseHeaders().set("Last-Modified", "Tue, 01 Jan 2030 00:00:00 GMT");
          exchange.sendResponseHeaders(known ? 304 : 200, known ? -1 : 0);
          if (!known) {
            exchange.getResponseBody().write(bodies.next().getBytes(UTF_8));
          }
          exchange.close();
        });
    server.start();
    try {
      Watched<VrpExport> url =
          new WatchedUrl<>(
              URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/vrps"),
              VrpExport::read);
      assertThatThrownBy(url::readIfChanged).hasMessageContaining("cut short");
      assertThat(url.readIfChanged().size()).isEqualTo(2);
      assertThat(url.readIfChanged()).isNull();
      assertThat(url.modifiedAt()).isEqualTo("2030-01-01T00:00:00Z");
    } finally {
      server.stop(0);
    }
  }
}
