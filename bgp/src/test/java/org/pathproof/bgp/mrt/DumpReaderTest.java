package org.pathproof.bgp.mrt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.bgp.mrt.Samples.AS4_HEAD;
import static org.pathproof.bgp.mrt.Samples.ATTRIBUTES;
import static org.pathproof.bgp.mrt.Samples.LINE;
import static org.pathproof.bgp.mrt.Samples.PEERS;
import static org.pathproof.bgp.mrt.Samples.TABLE_ENTRY;
import static org.pathproof.bgp.mrt.Samples.UPDATE;
import static org.pathproof.bgp.mrt.Samples.everyForm;
import static org.pathproof.bgp.mrt.Samples.pack;
import static org.pathproof.bgp.mrt.Samples.record;
import static org.pathproof.bgp.mrt.Samples.sized;
import static org.pathproof.bgp.mrt.Samples.update;
import static org.pathproof.testkit.Octets.concat;
import static org.pathproof.testkit.Octets.hex;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DumpReaderTest {
  private static final String ROUTE = " 192.0.2.1 65001 203.0.113.0/24 0 192.0.2.1 65001 65002";

  @TempDir Path dir;

  private Heard read(byte[]... parts) throws IOException {
    return Heard.of(Files.write(dir.resolve("dump.xz"), concat(parts)));
  }

  @Test
  void everyFormOfRecordIsRead() throws IOException {
    Heard heard = read(everyForm());
    assertThat(heard.warnings).isEmpty();
    assertThat(heard.lines)
        .containsExactly(
            "1000000 B" + ROUTE,
            "1000000 B 192.0.2.1 65001 2001:db8::/32 0 2001:db8::1",
            "1000000 B 192.0.2.1 65001 2001:db8::/32 7 2001:db8::1",
            "1000000 B" + ROUTE,
            "1000000 B" + ROUTE.replace("24 0", "24 8"),
            "1000000 B" + ROUTE,
            "1000000 B" + ROUTE,
            "1000000 A" + ROUTE,
            "1000250 W 192.0.2.1 65001 203.0.113.0/24 9",
            "1000000 A" + ROUTE.replace("24 0", "24 2"),
            "1000000 down 192.0.2.1 65001",
            "1000000 A" + ROUTE.replace("113.0/24", "112.0/23"),
            "1000000 down 192.0.2.1 65001");
    assertThat(heard.bytesRead).isEqualTo(heard.fileBytes).isEqualTo(everyForm().length);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "gzip", "bzip2"})
  void concatenatedStreamsAreReadFromAPipeAndACutIsTold(String how) throws Exception {
    byte[] one = pack(how, UPDATE);
    Path pipe = dir.resolve("pipe");
    new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor();
    Path whole = Files.write(dir.resolve("whole"), concat(one, one));
    Process writer = new ProcessBuilder("cp", whole.toString(), pipe.toString()).start();
    Heard piped = Heard.of(pipe);
    writer.waitFor();
    assertThat(piped.lines).hasSize(2);
    assertThat(piped.warnings).isEmpty();
    assertThat(piped.fileBytes).isZero();

    for (int kept : List.of(3, 14)) {
      Heard cut = read(one, one, Arrays.copyOf(one, kept));
      assertThat(cut.lines).hasSize(2);
      assertThat(cut.warnings)
          .singleElement()
          .asString()
          .contains("record 3 at offset " + 2 * UPDATE.length, "cut short");
    }
  }

  @Test
  void multicastRoutesAreKeptApart() throws IOException {
    Heard heard =
        read(
            record(
                16,
                4,
                hex(AS4_HEAD),
                update("", ATTRIBUTES + "800e0d 0001 02 04 c0000201 00 18c63364", "18cb0071")));
    assertThat(heard.lines)
        .containsExactly(
            "1000000 A" + ROUTE, "multicast", "0 A" + ROUTE.replace("203.0.113", "198.51.100"));
  }

  @Test
  void aTimeThatLooksLikeBzip2IsStillATime() throws IOException {
    assertThat(read("BZh9".getBytes(UTF_8), Arrays.copyOfRange(UPDATE, 4, UPDATE.length)).lines)
        .hasSize(1);
  }

  @Test
  void readingGoesOnAfterBadRecordsAndRepeatsAreCounted() throws IOException {
    byte[] bad = record(16, 4, hex("0000fde9"));
    Heard heard =
        read(
            UPDATE,
            bad,
            bad,
            bad,
            bad,
            bad,
            hex("000003e8 0010 0004 7fffffff 00"),
            UPDATE,
            TABLE_ENTRY,
            record(16, 7, hex(AS4_HEAD)));
    assertThat(heard.lines).hasSize(2);
    assertThat(heard.warnings).hasSize(7);
    assertThat(heard.warnings.get(0)).startsWith("record 2 at offset " + UPDATE.length + ": ");
    assertThat(String.join("\n", heard.warnings))
        .contains(
            "the limit is 16777216); reading goes on",
            "names peer 0",
            "collector itself",
            "the last of 5 like it");
  }

  @Test
  void aBadTableEntryCostsOnlyItself() throws IOException {
    byte[] entry = hex("0000 00000005");
    Heard heard =
        read(
            PEERS,
            record(
                13,
                2,
                hex("00000000 18cb0071 0002"),
                entry,
                sized("40010109"),
                entry,
                sized(ATTRIBUTES)));
    assertThat(heard.lines).containsExactly("1000000 B" + ROUTE);
    assertThat(heard.warnings).singleElement().asString().contains("ORIGIN is 9");
  }

  @Test
  void textGivesTheSameAttributesAsTheWire() throws IOException {
    String wire =
        "40010101 40021c 0301 0000fc00 0401 0000fc01 0201 0001000a 0102 00000001 00000002"
            + "400304c0000201 80040400000005 40050400000064 400600 c00708 0000fdea c0000209"
            + "c00808 fde90001 ffffff01 c0200c 00000001 00000002 00000003";
    String line =
        "BGP4MP_ET_AP|1000.25|A|192.0.2.1|65001|203.0.113.9/24|3|(64512) [64513] 1.10"
            + " {1,2}|EGP|192.0.2.1|100|5|65001:1 no-export|1:2:3|AG|65002 192.0.2.9|";
    Heard text = read(line.getBytes(UTF_8));
    Heard binary =
        read(record(17, 9, hex("0003d090" + AS4_HEAD), update("", wire, "00000003 18cb0071")));
    assertThat(text.events).hasSize(1).isEqualTo(binary.events);
    assertThat(text.lines).isEqualTo(binary.lines);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void textIsReadAsPeopleSaveIt(String charset) throws IOException {
    String text =
        "\ufeff\n"
            + LINE
            + "\n"
            + LINE.replace("65002", "{65002")
            + "x".repeat(Limits.LINE_CHARS + 1)
            + "\n"
            + "BGP4MP_AP|1000|W|192.0.2.1|65001|203.0.113.0/24|4\n"
            + "BGP|1000|STATE|192.0.2.1|65001|6|1\n"
            + LINE.substring(0, 52);
    Heard heard = read(text.replace("\n", "\r\n").getBytes(Charset.forName(charset)));
    assertThat(heard.lines)
        .containsExactly(
            "1000000 A" + ROUTE,
            "1000000 W 192.0.2.1 65001 203.0.113.0/24 4",
            "1000000 down 192.0.2.1 65001");
    assertThat(String.join("\n", heard.warnings))
        .hasLineCount(3)
        .contains(
            "line 4: '65001 {65002' is not an AS path",
            "line 5: it is longer",
            "line 8: it is cut short");
  }

  @Test
  void anIpv6AggregatorIsRefusedRatherThanCutToFourBytes() throws IOException {
    Heard heard = read(LINE.replace("NAG||", "NAG|65001 2001:db8::1|").getBytes(UTF_8));
    assertThat(heard.events).isEmpty();
    assertThat(heard.warnings).singleElement().asString().contains("AS and IPv4 address");
  }

  @ParameterizedTest
  @CsvSource({
    "'', empty", "'{\"data\": []}', JSON", "<!DOCTYPE html>, HTML",
        "0x d4c3b2a1 02000400 00000000, pcap", "0x 03 00000006 04, BMP",
    "0x 504b0304, zip", "0x fd377a585a00, xz", "0x 28b52ffd, zstd",
        "0x 00000000 00000000 00000000, binary", "0x 000003e8 0030 0000 00000000, without BGP",
    "'TIME: 02/11/17 08:40:00 TYPE: TABLE_DUMP_V2', multi-line",
        "TABLE_DUMP2|02/11/17 08:40:00|B|, bgpdump -M", "hello, starts with 'hello'"
  })
  void anotherKindOfFileIsNamed(String content, String kind) {
    byte[] bytes = content.startsWith("0x") ? hex(content.substring(2)) : content.getBytes(UTF_8);
    for (String how : List.of("plain", "gzip")) {
      assertThatThrownBy(() -> read(pack(how, bytes)))
          .isInstanceOf(IOException.class)
          .hasMessageContainingAll("dump.xz: it seems to be", kind);
    }
  }

  @Test
  void aFolderAndAMissingFileAreNamed() {
    assertThatThrownBy(() -> Heard.of(dir)).hasMessageContaining(dir + ": it is a folder");
    assertThatThrownBy(() -> Heard.of(dir.resolve("x"))).hasMessageEndingWith("x: no such file");
  }

  @Test
  void damageGivesWarningsOrAnIoExceptionAndNothingElse() throws IOException {
    byte[] text =
        (LINE
                + LINE.replace("|NAG|", "1:2 1:2:3|AG|1 192.0.2.1")
                + "BGP4MP_AP|7|1.5|W|::1|1|::/0|4\n")
            .getBytes(UTF_8);
    List<byte[]> seeds =
        List.of(
            everyForm(),
            everyForm(),
            everyForm(),
            text,
            text,
            pack("gzip", everyForm()),
            pack("bzip2", everyForm()));
    Random random = new Random(1);
    int warned = 0;
    for (int round = 0; round < 3_000; round++) {
      byte[] seed = seeds.get(round % seeds.size());
      byte[] bytes =
          Arrays.copyOf(
              seed, random.nextInt(4) == 0 ? 1 + random.nextInt(seed.length) : seed.length);
      for (int left = 1 + random.nextInt(4); left > 0; left--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextBoolean() ? (byte) random.nextInt() : seed[random.nextInt(seed.length)];
      }
      try {
        warned += read(bytes).warnings.isEmpty() ? 0 : 1;
      } catch (IOException e) {
        assertThat(e).hasMessageContaining("dump.xz: ");
      }
    }
    assertThat(warned).isGreaterThan(1_000);
  }

  @Test
  void wholePrefixesBeforeACutOneAreKept() throws IOException {
    Heard heard = read(record(16, 4, hex(AS4_HEAD), update("", ATTRIBUTES, "18cb0071 18cb")));
    assertThat(heard.lines).containsExactly("1000000 A" + ROUTE);
    assertThat(heard.warnings).singleElement().asString().contains("last prefix");
  }
}
