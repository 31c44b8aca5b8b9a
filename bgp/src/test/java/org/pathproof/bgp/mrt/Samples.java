package org.pathproof.bgp.mrt;

import static org.pathproof.testkit.Octets.concat;
import static org.pathproof.testkit.Octets.hex;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;

/** Small dumps, all from AS65001 at 192.0.2.1 and of second 1000. */
final class Samples {
  /** IGP, through 192.0.2.1 and AS65001 AS65002. */
  static final String ATTRIBUTES = "40010100 40020a 0202 0000fde9 0000fdea 400304c0000201";

  static final String TWO_BYTE_ATTRIBUTES = "40010100 400206 0202 fde9 fdea 400304c0000201";
  static final String AS4_HEAD = "0000fde9 0000fde8 0000 0001 c0000201 c0000202";
  static final byte[] PEERS =
      record(13, 1, hex("00000001 0001 76 0001 02 00000001 c0000201 0000fde9"));
  static final byte[] TABLE_ENTRY =
      record(13, 2, hex("00000000 18cb0071 0001 0000 00000005"), sized(ATTRIBUTES));
  static final byte[] UPDATE = record(16, 4, hex(AS4_HEAD), update("", ATTRIBUTES, "18cb0071"));
  static final String LINE =
      "BGP4MP|1000|A|192.0.2.1|65001|203.0.113.0/24|65001 65002|IGP|192.0.2.1|0|0||NAG||\n";

  private Samples() {}

  static byte[] record(int type, int subtype, byte[]... parts) {
    byte[] body = concat(parts);
    return new Octets().u32(1000).u16(type).u16(subtype).u32(body.length).bytes(body).toArray();
  }

  static byte[] sized(String attributes) {
    return new Octets().u16(hex(attributes).length).bytes(hex(attributes)).toArray();
  }

  static byte[] update(String withdrawn, String attributes, String nlri) {
    return BgpMessages.update(hex(withdrawn), hex(attributes), hex(nlri));
  }

  static byte[] pack(String how, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        switch (how) {
          case "gzip" -> new GZIPOutputStream(bytes);
          case "bzip2" -> new BZip2CompressorOutputStream(bytes, 1);
          default -> bytes;
        }) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  /** A record of each form. */
  static byte[] everyForm() {
    String ipv6 = "20010db8000000000000000000000001";
    byte[] oldEntry =
        concat(hex("cb007100 18 01 00000005 c0000201 fde9"), sized(TWO_BYTE_ATTRIBUTES));
    byte[] shortOne = record(12, 1, hex("00000000"), oldEntry, oldEntry);
    shortOne[11] = (byte) (shortOne[11] - 4);
    return concat(
        PEERS,
        TABLE_ENTRY,
        record(13, 4, hex("00000000 2020010db8 0001 0000 00000005"), sized("800e11 10" + ipv6)),
        record(
            13,
            10,
            hex("00000000 2020010db8 0001 0000 00000005 00000007"),
            sized("800e15 000201 10" + ipv6 + "00")),
        record(13, 6, hex("00000000 000101 18cb0071 0001 0000 00000005"), sized(ATTRIBUTES)),
        record(
            13, 12, hex("00000000 000101 00000008 18cb0071 0001 0000 00000005"), sized(ATTRIBUTES)),
        record(13, 6, hex("00000000 000180 ffff")),
        record(13, 3, hex("00000000 18cb0071 0001 0000 00000005"), sized(ATTRIBUTES)),
        shortOne,
        UPDATE,
        record(17, 9, hex("0003d090" + AS4_HEAD), update("00000009 18cb0071", "", "")),
        record(16, 4, hex(AS4_HEAD), update("", ATTRIBUTES, "00000002 18cb0071")),
        record(16, 4, hex(AS4_HEAD), BgpMessages.message(4, new byte[0])),
        record(16, 5, hex(AS4_HEAD + "0005 0006")),
        record(16, 5, hex(AS4_HEAD + "0006 0007")),
        record(16, 0, hex("00000000 0003 0004")),
        record(16, 1, hex("00000000"), BgpMessages.open(65001)),
        record(
            5,
            1,
            hex("fde9 c0000201 fde8 c0000202 0000"),
            sized(TWO_BYTE_ATTRIBUTES),
            hex("17cb0071")),
        record(5, 3, hex("fde9 c0000201 0006 0001")));
  }
}
