package org.pathproof.attestation.wire;

import java.nio.ByteBuffer;
import java.util.UUID;

/** The receiver's one message. Every batch repeats its random nonce, so none can be replayed. */
public record Hello(long receiverAs, UUID nonce) {
  public static final int BYTES = 22;

  public static Hello fresh(long receiverAs) {
    return new Hello(receiverAs, UUID.randomUUID());
  }

  public byte[] encode() {
    return put(ByteBuffer.allocate(BYTES).put((byte) Frames.VERSION).put((byte) Frames.HELLO))
        .array();
  }

  ByteBuffer put(ByteBuffer out) {
    return out.putInt((int) receiverAs)
        .putLong(nonce.getMostSignificantBits())
        .putLong(nonce.getLeastSignificantBits());
  }

  public static Hello decode(byte[] message) throws BadMessageException {
    if (message.length != BYTES || message[1] != Frames.HELLO) {
      throw new BadMessageException("the first message is not a hello");
    }
    return get(ByteBuffer.wrap(message).position(2));
  }

  static Hello get(ByteBuffer in) {
    return new Hello(Integer.toUnsignedLong(in.getInt()), new UUID(in.getLong(), in.getLong()));
  }
}
