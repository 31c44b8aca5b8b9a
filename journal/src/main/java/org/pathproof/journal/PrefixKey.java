package org.pathproof.journal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** A prefix as stored: address size, address, length. More-specifics sort right after it. */
final class PrefixKey {
  private PrefixKey() {}

  static byte[] of(Prefix prefix) {
    byte[] address = prefix.address().toBytes();
    return ByteBuffer.allocate(address.length + 2)
        .put((byte) address.length)
        .put(address)
        .put((byte) prefix.length())
        .array();
  }

  static Prefix read(byte[] key) {
    return Prefix.of(
        IpAddress.of(Arrays.copyOfRange(key, 1, key.length - 1)), key[key.length - 1] & 0xff);
  }

  /** The prefix and all that contain it, longest first. */
  static List<Prefix> covering(Prefix prefix) {
    return IntStream.rangeClosed(0, prefix.length())
        .mapToObj(shorter -> Prefix.of(prefix.address(), prefix.length() - shorter))
        .toList();
  }
}
