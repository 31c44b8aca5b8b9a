package org.pathproof.bgp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.pathproof.testkit.Octets.concat;
import static org.pathproof.testkit.Octets.hex;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.FuzzTarget;
import org.pathproof.testkit.Octets;

/** An input is a byte of settings, a message type and a body. */
class BgpFuzzTest extends FuzzTarget {
  private static final int TWO_BYTE_AS = 1;
  private static final int PATH_IDS = 2;
  private static final int REPORT = 4;
  private static final int EXTERNAL = 8;
  private static final int OWN_HEADER = 16;

  @Override
  protected List<byte[]> seeds() {
    Prefix v4 = Prefix.parse("203.0.113.0/24");
    Prefix v6 = Prefix.parse("2001:db8::/33");
    AsPath path =
        new AsPath.Builder()
            .add(65_001)
            .add(4_200_000_000L)
            .segment(AsPath.SET)
            .add(1)
            .add(2)
            .build();
    Bytes others =
        bytes("400600 c00708 fa56ea00 c0000201 c01008 0002fde900000001 800904 c0000201 c0f001 00");
    PathAttributes rich =
        new PathAttributes(
            1,
            path,
            IpAddress.parse("192.0.2.1"),
            5,
            200,
            List.of(1, -1),
            List.of(new LargeCommunity(1, 2, 3)),
            others);
    byte[] announcement = BgpMessages.announce(Family.IPV4, rich, BgpMessages.nlri(v4));
    String twoByte =
        "40010100 400206 0202 fde9 5ba0 400304c0000201 c00706 5ba0 c0000201 c01106 0201 fa56ea00"
            + " c01208 fa56ea00 c0000201";
    return List.of(
        seed(0, announcement),
        seed(REPORT, announcement),
        seed(EXTERNAL, announcement),
        concat(new byte[] {OWN_HEADER}, announcement),
        seed(TWO_BYTE_AS, BgpMessages.update(hex(""), hex(twoByte), BgpMessages.nlri(v4))),
        seed(
            PATH_IDS,
            BgpMessages.announce(
                Family.IPV6,
                PathAttributes.of(path, IpAddress.parse("2001:db8::1")),
                BgpMessages.nlri(7, v6))),
        seed(0, BgpMessages.withdraw(Family.IPV4, BgpMessages.nlri(v4))),
        seed(0, BgpMessages.withdraw(Family.IPV6, BgpMessages.nlri(v6))),
        seed(0, BgpMessages.usualOpen(4_200_000_000L, BgpMessages.addPath(Family.IPV6, 3))),
        seed(REPORT, BgpMessages.open(65_001)),
        seed(0, BgpMessages.message(MessageHeader.NOTIFICATION, hex("0602 03 627965"))));
  }

  private static Bytes bytes(String digits) {
    return Bytes.copyOf(hex(digits), 0, hex(digits).length);
  }

  private static byte[] seed(int settings, byte[] message) {
    return new Octets()
        .u8(settings)
        .bytes(Arrays.copyOfRange(message, MessageHeader.LENGTH - 1, message.length))
        .toArray();
  }

  @Override
  protected void check(byte[] input) throws BgpException {
    if (input.length < 2) {
      return;
    }
    int settings = input[0];
    byte[] message =
        (settings & OWN_HEADER) != 0
            ? Arrays.copyOfRange(input, 1, input.length)
            : BgpMessages.message(input[1], Arrays.copyOfRange(input, 2, input.length));
    UpdateDecoder decoder =
        (settings & REPORT) != 0
            ? UpdateDecoder.forReports()
            : (settings & EXTERNAL) != 0
                ? UpdateDecoder.forExternalSession()
                : UpdateDecoder.forSession();
    Object read = read(decoder, settings, message, 0, message.length);
    // Messages are read in place: neither the bytes around one nor the decoder's cache may matter.
    byte[] amid = concat(hex("ffffff"), message, hex("01010101 01010101"));
    assertEquals(read, read(decoder, settings, amid, 3, 3 + message.length));
    if (read instanceof Update update) {
      for (Update.Announcement announced : update.announced()) {
        RoundTrip.check(announced.routes().get(0).prefix(), announced.attributes());
      }
    } else if (read instanceof Open open && !open.families().isEmpty()) {
      byte[] again = OpenEncoder.encode(open);
      assertEquals(open, OpenDecoder.decodeStrictly(again, 0, again.length));
    }
  }

  /** The message, or the words of its error. */
  private static Object read(UpdateDecoder decoder, int settings, byte[] bytes, int from, int end) {
    boolean report = (settings & REPORT) != 0;
    try {
      int type = end - from < MessageHeader.LENGTH ? 0 : bytes[from + MessageHeader.LENGTH - 1];
      if (type != 0 && !report) {
        MessageHeader.checkedLength(bytes, from);
      }
      return switch (type) {
        case MessageHeader.OPEN ->
            report
                ? OpenDecoder.decode(bytes, from, end).orElse(null)
                : OpenDecoder.decodeStrictly(bytes, from, end);
        case MessageHeader.NOTIFICATION -> Notifications.describe(bytes, from, end);
        default ->
            decoder.decode(
                bytes,
                from,
                end,
                UpdateFormat.of(
                    (settings & TWO_BYTE_AS) == 0,
                    (settings & PATH_IDS) != 0 ? Set.of(Family.values()) : Set.of()));
      };
    } catch (BgpException e) {
      return e.getMessage();
    }
  }
}
