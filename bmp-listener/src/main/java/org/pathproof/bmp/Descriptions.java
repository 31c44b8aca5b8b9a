package org.pathproof.bmp;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.pathproof.bgp.MessageHeader;
import org.pathproof.bgp.Wire;
import org.pathproof.model.Text;

/** Reads the parts of BMP that are meant for people. A part that is cut short is left out. */
final class Descriptions {
  static final int SYSTEM_DESCRIPTION = 1;
  static final int SYSTEM_NAME = 2;

  private static final int FREE_TEXT = 0;
  private static final int TERMINATION_REASON = 1;
  private static final int NONE = -1;

  private Descriptions() {}

  /** The first TLV of this type, as printable text. Empty if there is none. */
  static String text(byte[] bytes, int from, int end, int type) {
    int value = find(bytes, from, end, type);
    if (value == NONE) {
      return "";
    }
    int length = Math.min(Wire.u16(bytes, value - 2), Limits.TEXT_BYTES);
    return Text.printable(new String(bytes, value, length, UTF_8).strip());
  }

  private static int find(byte[] bytes, int from, int end, int type) {
    for (int value = from + 4; value <= end; value += Wire.u16(bytes, value - 2) + 4) {
      if (Wire.u16(bytes, value - 4) == type && value + Wire.u16(bytes, value - 2) <= end) {
        return value;
      }
    }
    return NONE;
  }

  static String termination(byte[] bytes, int from, int end) {
    int value = find(bytes, from, end, TERMINATION_REASON);
    int code = value != NONE && Wire.u16(bytes, value - 2) == 2 ? Wire.u16(bytes, value) : NONE;
    String reason =
        switch (code) {
          case 0 -> "closed by its operator";
          case 2 -> "out of resources";
          case 3 -> "redundant connection";
          case 4 -> "closed for good by its operator";
          default -> "no reason given";
        };
    String text = text(bytes, from, end, FREE_TEXT);
    return "the router ended BMP: " + reason + (text.isEmpty() ? "" : " (" + text + ")");
  }

  static String peerDown(byte[] bytes, int from, int end) {
    if (from == end) {
      return "no reason given";
    }
    return switch (Wire.u8(bytes, from)) {
      case 1 -> "closed by the router" + notification(bytes, from + 1, end);
      case 2, 6 -> "closed by the router";
      case 3 -> "closed by the neighbour" + notification(bytes, from + 1, end);
      case 4 -> "closed by the neighbour";
      case 5 -> "no longer monitored";
      default -> "reason " + Wire.u8(bytes, from);
    };
  }

  private static String notification(byte[] bytes, int from, int end) {
    int code = from + MessageHeader.LENGTH;
    return code + 2 > end || bytes[code - 1] != MessageHeader.NOTIFICATION
        ? ""
        : " with NOTIFICATION " + Wire.u8(bytes, code) + "/" + Wire.u8(bytes, code + 1);
  }
}
