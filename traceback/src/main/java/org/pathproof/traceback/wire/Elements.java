package org.pathproof.traceback.wire;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/** A series of tag, length and value, with no tag twice. */
final class Elements {
  static final int HEADER = 3;

  private final Map<Integer, ByteBuffer> values = new HashMap<>();
  private int lastTag = -1;

  Elements(ByteBuffer in) throws MalformedException {
    while (in.hasRemaining()) {
      if (in.remaining() < HEADER) {
        throw new MalformedException("it ends inside an element's header");
      }
      lastTag = Byte.toUnsignedInt(in.get());
      int length = in.getChar();
      if (length > in.remaining()) {
        throw fault(lastTag, "has " + in.remaining() + " of its " + length + " octets");
      }
      if (values.put(lastTag, in.slice(in.position(), length)) != null) {
        throw fault(lastTag, "occurs twice");
      }
      in.position(in.position() + length);
    }
  }

  static ByteBuffer begin(ByteBuffer out, int tag, int length) {
    return out.put((byte) tag).putChar((char) length);
  }

  static MalformedException fault(int tag, String problem) {
    return new MalformedException(
        "element 0x" + HexFormat.of().toHexDigits((byte) tag) + " " + problem);
  }

  boolean has(int tag) {
    return values.containsKey(tag);
  }

  boolean endsWith(int tag) {
    return lastTag == tag;
  }

  ByteBuffer get(int tag, int length) throws MalformedException {
    return get(tag, length, length);
  }

  ByteBuffer get(int tag, int least, int most) throws MalformedException {
    ByteBuffer value = values.get(tag);
    if (value == null) {
      throw fault(tag, "is missing");
    }
    if (value.remaining() < least || value.remaining() > most) {
      throw fault(
          tag,
          "has "
              + value.remaining()
              + " octets, not "
              + least
              + (least == most ? "" : " to " + most));
    }
    return value;
  }

  byte[] bytes(int tag, int least, int most) throws MalformedException {
    ByteBuffer value = get(tag, least, most);
    byte[] bytes = new byte[value.remaining()];
    value.get(bytes);
    return bytes;
  }
}
