package org.pathproof.bgp.mrt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pathproof.testkit.Octets.concat;
import static org.pathproof.testkit.Octets.hex;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.pathproof.bgp.BgpException;
import org.pathproof.bgp.RoundTrip;
import org.pathproof.model.RouteEvent;
import org.pathproof.testkit.FuzzTarget;

/** An input is a file: MRT or bgpdump's text, packed or not. */
class MrtFuzzTest extends FuzzTarget {
  private static final Path FILE = Path.of("dump");
  private static final String LINES =
      """
      TABLE_DUMP2|1000|B|2001:db8::1|65001|2001:db8::/32|(65010) 65001 {1,2} [3,4]|EGP|2001:db8::1|100|5|1:2 no-export 1:2:3|AG|65001 192.0.2.1|
      BGP4MP_ET_AP|1000.250000|A|192.0.2.1|65001|203.0.113.0/24|7|65001 4200000000|INCOMPLETE|192.0.2.1|0|0||NAG||
      BGP4MP|1000|W|192.0.2.1|65001|203.0.113.0/24
      BGP4MP|1000|STATE|192.0.2.1|65001|6|1
      """;

  @Override
  protected List<byte[]> seeds() throws IOException {
    byte[] multicast =
        Samples.update(
            "",
            "800e0d 000102 04c0000201 00 18cb0071 800f07 000102 18c63364" + Samples.ATTRIBUTES,
            "");
    List<byte[]> seeds =
        new ArrayList<>(
            List.of(
                Samples.everyForm(),
                concat(Samples.PEERS, Samples.TABLE_ENTRY),
                Samples.UPDATE,
                Samples.record(16, 4, hex(Samples.AS4_HEAD), multicast),
                LINES.getBytes(UTF_8),
                Samples.pack("gzip", LINES.getBytes(UTF_8)),
                Samples.LINE.getBytes(UTF_8),
                Samples.pack("gzip", Samples.UPDATE),
                Samples.pack("bzip2", Samples.UPDATE)));
    LINES.lines().forEach(line -> seeds.add((line + "\n").getBytes(UTF_8)));
    return seeds;
  }

  @Override
  protected int shortRunInputs() {
    return 500;
  }

  @Override
  protected List<String> timingDependent() {
    return List.of(ReadAhead.class.getName(), Unpacking.class.getName());
  }

  @Override
  protected void check(byte[] input) throws IOException, BgpException {
    // A new file is quicker than a truncated one, which ext4 writes out at once.
    Files.deleteIfExists(FILE);
    Files.write(FILE, input);
    Heard heard;
    try {
      heard = Heard.of(FILE);
    } catch (IOException e) {
      assertTrue(e.getMessage().startsWith(FILE + ": "), e.getMessage());
      assertPrintable(e.getMessage());
      return;
    }
    heard.warnings.forEach(MrtFuzzTest::assertPrintable);
    for (RouteEvent event : heard.events) {
      if (event instanceof RouteEvent.Announce announce) {
        RoundTrip.check(announce);
      }
    }
  }

  private static void assertPrintable(String text) {
    assertFalse(Pattern.compile("\\p{Cc}").matcher(text).find(), text);
  }
}
