package org.pathproof.attestation.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;

/** Each message is a 4-byte length, and then that many bytes: a version, a type and a body. */
public final class Frames {
  public static final int VERSION = 1;
  public static final int HELLO = 1;
  public static final int BATCH = 2;
  public static final int REFUSAL = 3;
  public static final int MOST_BYTES = 1 << 20;

  private Frames() {}

  public static byte[] frame(byte[] message) {
    return ByteBuffer.allocate(4 + message.length).putInt(message.length).put(message).array();
  }

  /** Returns the message, whose version has been checked. */
  public static byte[] read(InputStream in, int mostBytes) throws IOException {
    byte[] head = in.readNBytes(4);
    if (head.length == 0) {
      throw new EOFException("the connection was closed");
    }
    long length = Integer.toUnsignedLong(ByteBuffer.wrap(Arrays.copyOf(head, 4)).getInt());
    if (length > mostBytes) {
      throw new BadMessageException(
          "a message claims " + length + " bytes, and the limit is " + mostBytes);
    }
    byte[] message = in.readNBytes((int) length);
    if (head.length < 4 || message.length < Math.max(2, length)) {
      throw new BadMessageException("a message is cut short");
    }
    if (message[0] != VERSION) {
      throw new BadMessageException(
          "a message has version " + (message[0] & 0xff) + ", and only " + VERSION + " is known");
    }
    return message;
  }

  public static byte[] refusal(String reason) {
    byte[] text = reason.getBytes(UTF_8);
    return ByteBuffer.allocate(2 + text.length)
        .put((byte) VERSION)
        .put((byte) REFUSAL)
        .put(text)
        .array();
  }

  /** The reason, as printable text, if the message is a refusal; else null. */
  public static @Nullable String refusalIn(byte[] message) {
    return message[1] == REFUSAL
        ? Text.quoted(new String(message, 2, message.length - 2, UTF_8))
        : null;
  }
}
