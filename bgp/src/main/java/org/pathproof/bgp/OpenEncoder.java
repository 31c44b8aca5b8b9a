package org.pathproof.bgp;

import java.nio.ByteBuffer;
import java.util.Set;
import java.util.TreeSet;
import org.pathproof.model.Family;

/** Writes an OPEN. It always offers route refresh, and never graceful restart. */
public final class OpenEncoder {
  private static final int ROUTE_REFRESH = 2;

  private OpenEncoder() {}

  public static byte[] encode(Open open) {
    ByteBuffer capabilities = ByteBuffer.allocate(255).put(multiprotocol(open.families()));
    begin(capabilities, ROUTE_REFRESH, 0);
    if (open.fourByteAs()) {
      begin(capabilities, OpenDecoder.FOUR_BYTE_AS, 4).putInt((int) open.asn());
    }
    ByteBuffer addPath = ByteBuffer.allocate(4 * Family.values().length);
    for (Family family : Family.values()) {
      int directions =
          (open.receivesPathIds().contains(family) ? 1 : 0)
              + (open.sendsPathIds().contains(family) ? 2 : 0);
      if (directions != 0) {
        addPath.putShort(Wire.afi(family)).put((byte) 1).put((byte) directions);
      }
    }
    if (addPath.position() > 0) {
      begin(capabilities, OpenDecoder.ADD_PATH, addPath.position()).put(addPath.flip());
    }
    int length = capabilities.position();
    ByteBuffer body =
        ByteBuffer.allocate(12 + length)
            .put((byte) 4)
            .putShort(AttributeEncoder.twoBytes(open.asn()));
    body.putShort((short) open.holdSeconds()).putInt(open.identifier().ipv4Bits());
    begin(body.put((byte) (2 + length)), OpenDecoder.CAPABILITIES, length).put(capabilities.flip());
    return MessageHeader.message(MessageHeader.OPEN, body.array());
  }

  /** The capabilities that offer these families. */
  public static byte[] multiprotocol(Set<Family> families) {
    ByteBuffer out = ByteBuffer.allocate(6 * families.size());
    for (Family family : new TreeSet<>(families)) {
      begin(out, OpenDecoder.MULTIPROTOCOL, 4).putShort(Wire.afi(family)).putShort((short) 1);
    }
    return out.array();
  }

  private static ByteBuffer begin(ByteBuffer out, int type, int length) {
    return out.put((byte) type).put((byte) length);
  }
}
