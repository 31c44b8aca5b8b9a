package org.pathproof.bgp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.pathproof.model.Text;

/** Writes NOTIFICATIONs, and puts received ones into words. */
public final class Notifications {
  private static final int FIXED_LENGTH = MessageHeader.LENGTH + 2;
  private static final List<String> CODES =
      List.of(
          "unknown error",
          "message header error",
          "OPEN message error",
          "UPDATE message error",
          "hold timer expired",
          "state machine error",
          "cease",
          "ROUTE-REFRESH message error",
          "send hold timer expired");
  private static final List<String> CEASES =
      List.of(
          "cease",
          "maximum number of prefixes reached",
          "administrative shutdown",
          "peer de-configured",
          "administrative reset",
          "connection rejected",
          "other configuration change",
          "connection collision",
          "out of resources",
          "hard reset",
          "BFD down");

  private Notifications() {}

  /** Data that would overfill the message is cut short. */
  public static byte[] encode(BgpError error, byte[] data) {
    int length = Math.min(data.length, MessageHeader.LONGEST_MESSAGE - FIXED_LENGTH);
    ByteBuffer body =
        ByteBuffer.allocate(2 + length).put((byte) error.code()).put((byte) error.subcode());
    return MessageHeader.message(MessageHeader.NOTIFICATION, body.put(data, 0, length).array());
  }

  /** Such as {@code NOTIFICATION 2/2 (bad peer as)}. */
  public static String describe(BgpError error) {
    return name(error.code(), error.subcode());
  }

  /** Describes the message whose header is at {@code from}, with any farewell text (RFC 9003). */
  public static String describe(byte[] bytes, int from, int end) {
    int data = from + FIXED_LENGTH;
    if (data > end) {
      return "a NOTIFICATION with no error code";
    }
    int code = Wire.u8(bytes, data - 2);
    int subcode = Wire.u8(bytes, data - 1);
    int textLength =
        code == 6 && (subcode == 2 || subcode == 4) && data < end ? Wire.u8(bytes, data) : 0;
    return textLength == 0 || data + 1 + textLength > end
        ? name(code, subcode)
        : name(code, subcode) + ": " + Text.quoted(new String(bytes, data + 1, textLength, UTF_8));
  }

  private static String name(int code, int subcode) {
    String name =
        code == 6 && subcode < CEASES.size()
            ? CEASES.get(subcode)
            : Arrays.stream(BgpError.values())
                .filter(error -> error.code() == code && error.subcode() == subcode)
                .map(error -> error.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .findFirst()
                .orElse(CODES.get(code < CODES.size() ? code : 0));
    return "NOTIFICATION " + code + "/" + subcode + " (" + name + ")";
  }
}
