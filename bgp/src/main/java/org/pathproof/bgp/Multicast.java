package org.pathproof.bgp;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Multicast routes, which have the form of unicast ones and are only ever counted. */
public final class Multicast {
  private static final int UNICAST = 1;
  private static final int MULTICAST = 2;

  private Multicast() {}

  /**
   * A message with just the multicast routes of a well-formed UPDATE, relabelled as unicast; null
   * if it has none.
   */
  public static byte @Nullable [] asUnicast(byte[] bytes, int from) {
    int lengthAt = from + MessageHeader.LENGTH + 2 + Wire.u16(bytes, from + MessageHeader.LENGTH);
    int start = lengthAt + 2;
    int end = start + Wire.u16(bytes, lengthAt);
    boolean found = false;
    for (AttributeCursor attribute = new AttributeCursor(bytes, start, end); attribute.next(); ) {
      found |= isMultiprotocol(attribute) && bytes[attribute.value + 2] == MULTICAST;
    }
    if (!found) {
      return null;
    }
    byte[] body =
        ByteBuffer.allocate(4 + end - start)
            .putInt(end - start)
            .put(bytes, start, end - start)
            .array();
    for (AttributeCursor attribute = new AttributeCursor(body, 4, body.length);
        attribute.next(); ) {
      if (isMultiprotocol(attribute)) {
        body[attribute.value + 2] =
            (byte) (body[attribute.value + 2] == MULTICAST ? UNICAST : MULTICAST);
      }
    }
    return MessageHeader.message(MessageHeader.UPDATE, body);
  }

  private static boolean isMultiprotocol(AttributeCursor attribute) {
    return attribute.code() == AttributeType.MP_REACH_NLRI.code
        || attribute.code() == AttributeType.MP_UNREACH_NLRI.code;
  }
}
