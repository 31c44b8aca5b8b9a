package org.pathproof.bgp;

/** The marker, length and type that open every BGP message. */
public final class MessageHeader {
  public static final int LENGTH = 19;

  public static final int OPEN = 1;
  public static final int UPDATE = 2;
  public static final int NOTIFICATION = 3;

  private MessageHeader() {}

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
    if ((Wire.i64(bytes, from) & Wire.i64(bytes, from + 8)) != -1) {
      throw new BgpException(
          BgpError.CONNECTION_NOT_SYNCHRONIZED, "the BGP marker is not 16 bytes of 0xff");
    }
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
}
