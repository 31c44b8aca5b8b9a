package org.pathproof.bgp;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** The marker, length and type that open every BGP message. */
public final class MessageHeader {
  public static final int LENGTH = 19;

  /** The longest message, unless both sides have agreed on extended ones. */
  public static final int LONGEST_MESSAGE = 4096;

  public static final int OPEN = 1;
  public static final int UPDATE = 2;
  public static final int NOTIFICATION = 3;
  public static final int KEEPALIVE = 4;
  public static final int ROUTE_REFRESH = 5;

  private MessageHeader() {}

  /** A whole message with this body. */
  public static byte[] message(int type, byte[] body) {
    return write(ByteBuffer.allocate(LENGTH + body.length), type, body.length).put(body).array();
  }

  static ByteBuffer write(ByteBuffer out, int type, int bodyLength) {
    return out.putLong(-1).putLong(-1).putShort((short) (LENGTH + bodyLength)).put((byte) type);
  }

  /** Checks a header that came over a session (RFC 4271, section 6.1), and returns its length. */
  public static int checkedLength(byte[] bytes, int from) throws BgpException {
    checkMarker(bytes, from);
    int length = Wire.u16(bytes, from + 16);
    int type = Wire.u8(bytes, from + 18);
    // A short NOTIFICATION passes, since none may be answered with another.
    int least =
        switch (type) {
          case OPEN -> 29;
          case UPDATE, ROUTE_REFRESH -> 23;
          case NOTIFICATION, KEEPALIVE -> LENGTH;
          default ->
              throw new BgpException(
                  BgpError.BAD_MESSAGE_TYPE,
                  "the BGP message type is " + type + ", but must be 1 to 5",
                  new byte[] {(byte) type});
        };
    int most = type == KEEPALIVE || type == ROUTE_REFRESH ? least : LONGEST_MESSAGE;
    if (length < least || length > most) {
      throw new BgpException(
          BgpError.BAD_MESSAGE_LENGTH,
          "a message of type %d has %d bytes, but must have %s"
              .formatted(type, length, least == most ? least : least + " to " + most),
          Arrays.copyOfRange(bytes, from + 16, from + 18));
    }
    return length;
  }

  /**
   * Checks the header at {@code from}, and returns where its message ends, which may be before
   * {@code limit}. The extended messages of RFC 8654 are accepted.
   */
  public static int end(byte[] bytes, int from, int limit, int type) throws BgpException {
    if (limit - from < LENGTH) {
      throw new BgpException(
          BgpError.BAD_MESSAGE_LENGTH,
          "a BGP header has " + LENGTH + " bytes, but only " + (limit - from) + " are left");
    }
    checkMarker(bytes, from);
    int length = Wire.u16(bytes, from + 16);
    if (length < LENGTH || length > limit - from) {
      throw new BgpException(
          BgpError.BAD_MESSAGE_LENGTH,
          "the BGP length is " + length + ", but must be " + LENGTH + " to " + (limit - from));
    }
    if (Wire.u8(bytes, from + 18) != type) {
      throw new BgpException(
          BgpError.BAD_MESSAGE_TYPE,
          "the BGP message type is " + Wire.u8(bytes, from + 18) + ", but must be " + type);
    }
    return from + length;
  }

  private static void checkMarker(byte[] bytes, int from) throws BgpException {
    if ((Wire.i64(bytes, from) & Wire.i64(bytes, from + 8)) != -1) {
      throw new BgpException(
          BgpError.CONNECTION_NOT_SYNCHRONIZED, "the BGP marker is not 16 bytes of 0xff");
    }
  }
}
