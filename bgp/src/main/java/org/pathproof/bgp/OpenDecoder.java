package org.pathproof.bgp;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;

/** Reads an OPEN and the capabilities that change how UPDATEs are encoded. */
public final class OpenDecoder {
  private static final int FIXED_LENGTH = 10;
  static final int CAPABILITIES = 2;
  private static final int EXTENDED_PARAMETERS = 255;

  static final int MULTIPROTOCOL = 1;
  static final int FOUR_BYTE_AS = 65;
  static final int ADD_PATH = 69;

  private final byte[] bytes;
  private final Set<Family> families = EnumSet.noneOf(Family.class);
  private final Set<Family> sendsPathIds = EnumSet.noneOf(Family.class);
  private final Set<Family> receivesPathIds = EnumSet.noneOf(Family.class);
  private final boolean strict;
  private boolean multiprotocol;
  private boolean fourByteAs;
  private long asn;

  private OpenDecoder(byte[] bytes, boolean strict) {
    this.strict = strict;
    this.bytes = bytes;
  }

  /**
   * Reads the message whose header is at {@code from}.
   *
   * @return empty for a header with no body, which a router reports in place of an OPEN it has lost
   */
  public static Optional<Open> decode(byte[] bytes, int from, int limit) throws BgpException {
    int end = MessageHeader.end(bytes, from, limit, MessageHeader.OPEN);
    int body = from + MessageHeader.LENGTH;
    return body == end
        ? Optional.empty()
        : Optional.of(new OpenDecoder(bytes, false).read(body, end));
  }

  /** For a BGP session, where a parameter other than capabilities is an error. */
  public static Open decodeStrictly(byte[] bytes, int from, int limit) throws BgpException {
    int end = MessageHeader.end(bytes, from, limit, MessageHeader.OPEN);
    return new OpenDecoder(bytes, true).read(from + MessageHeader.LENGTH, end);
  }

  private Open read(int body, int end) throws BgpException {
    if (end - body < FIXED_LENGTH) {
      throw new BgpException(
          BgpError.BAD_MESSAGE_LENGTH,
          "the body of an OPEN has at least " + FIXED_LENGTH + " bytes, not " + (end - body));
    }
    if (bytes[body] != 4) {
      throw new BgpException(
          BgpError.UNSUPPORTED_VERSION,
          "the OPEN is for BGP version " + Wire.u8(bytes, body) + ", not 4",
          new byte[] {0, 4});
    }
    asn = Wire.u16(bytes, body + 1);
    readParameters(body + FIXED_LENGTH, end);
    return new Open(
        asn,
        Wire.u16(bytes, body + 3),
        Wire.ipv4(bytes, body + 5),
        fourByteAs,
        multiprotocol ? families : Set.of(Family.IPV4),
        sendsPathIds,
        receivesPathIds);
  }

  private void readParameters(int from, int end) throws BgpException {
    int at = from;
    int total = Wire.u8(bytes, at - 1);
    // RFC 9072: a first parameter of type 255 announces two-byte lengths.
    boolean extended = total > 0 && at < end && Wire.u8(bytes, at) == EXTENDED_PARAMETERS;
    if (extended) {
      at = within(at + 3, end, "the extended parameters length");
      total = Wire.u16(bytes, at - 2);
    }
    if (at + total != end) {
      throw new BgpException(
          BgpError.MALFORMED_OPEN,
          "the OPEN claims " + total + " bytes of parameters, but has " + (end - at));
    }
    while (at < end) {
      int value = within(at + (extended ? 3 : 2), end, "a parameter header");
      int length = extended ? Wire.u16(bytes, at + 1) : Wire.u8(bytes, at + 1);
      int next = within(value + length, end, "a parameter");
      if (bytes[at] == CAPABILITIES) {
        readCapabilities(value, next);
      } else if (strict) {
        throw new BgpException(
            BgpError.UNSUPPORTED_OPTIONAL_PARAMETER,
            "the OPEN has a parameter of type "
                + Wire.u8(bytes, at)
                + ", but only type 2 is known");
      }
      at = next;
    }
  }

  private void readCapabilities(int from, int end) throws BgpException {
    int at = from;
    while (at < end) {
      int value = within(at + 2, end, "a capability header");
      int next = within(value + Wire.u8(bytes, at + 1), end, "a capability");
      readCapability(Wire.u8(bytes, at), value, next - value);
      at = next;
    }
  }

  private void readCapability(int code, int value, int length) throws BgpException {
    switch (code) {
      case MULTIPROTOCOL -> {
        checkLength(length == 4, "multiprotocol", length, "4");
        multiprotocol = true;
        Family family = Wire.unicastFamily(bytes, value, value + 3);
        if (family != null) {
          families.add(family);
        }
      }
      case FOUR_BYTE_AS -> {
        checkLength(length == 4, "4-byte AS", length, "4");
        fourByteAs = true;
        asn = Wire.u32(bytes, value);
      }
      case ADD_PATH -> {
        checkLength(length % 4 == 0, "add-path", length, "a multiple of 4");
        for (int at = value; at < value + length; at += 4) {
          readAddPath(Wire.unicastFamily(bytes, at, at + 2), Wire.u8(bytes, at + 3));
        }
      }
      default -> {}
    }
  }

  private void readAddPath(@Nullable Family family, int directions) {
    if (family != null && (directions == 1 || directions == 3)) {
      receivesPathIds.add(family);
    }
    if (family != null && (directions == 2 || directions == 3)) {
      sendsPathIds.add(family);
    }
  }

  private static void checkLength(boolean good, String name, int length, String allowed)
      throws BgpException {
    if (!good) {
      throw new BgpException(
          BgpError.MALFORMED_OPEN,
          "the " + name + " capability has " + length + " bytes, but must have " + allowed);
    }
  }

  private static int within(int position, int end, String what) throws BgpException {
    if (position > end) {
      throw new BgpException(
          BgpError.MALFORMED_OPEN,
          what + " of the OPEN overruns its space by " + (position - end) + " bytes");
    }
    return position;
  }
}
