package org.pathproof.bgp;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;

/**
 * Remembers what recent attribute lists decoded to, since a router repeats each for many routes.
 * Each list has one slot, so a lookup is one hash and one comparison whatever the sender does.
 */
final class AttributeCache {
  private static final int SLOT_BITS = 10;
  private static final int LONGEST_KEY = 512;

  /** One decoded list. The key says how it was read, as well as what was read. */
  private static final class Entry {
    final byte[] key;
    final UnaryOperator<PathAttributes> correction;
    final AttributeParser.Result result;

    Entry(byte[] key, UnaryOperator<PathAttributes> correction, AttributeParser.Result result) {
      this.key = key;
      this.correction = correction;
      this.result = result;
    }
  }

  private final boolean report;
  private final @Nullable Entry[] entries = new Entry[1 << SLOT_BITS];

  /** Looked at first, since reaching an entry that turns out to be another costs cache misses. */
  private final int[] hashes = new int[1 << SLOT_BITS];

  /** The attribute list, then the multiprotocol next hop, its length, and the AS width. */
  private byte[] key = new byte[LONGEST_KEY];

  private int listLength;

  AttributeCache(boolean report) {
    this.report = report;
  }

  /** Starts a new list, taken from this many bytes of attributes. */
  void begin(int attributesLength) {
    if (key.length < attributesLength + 2) {
      key = new byte[attributesLength + 2];
    }
    listLength = 0;
  }

  void append(byte[] bytes, int from, int end) {
    System.arraycopy(bytes, from, key, listLength, end - from);
    listLength += end - from;
  }

  boolean listIsEmpty() {
    return listLength == 0;
  }

  /** Checks a list that belongs to no route. */
  @Nullable Fault check(UpdateFormat format) throws BgpException {
    return new AttributeParser(key, format.fourByteAs(), report).read(0, listLength);
  }

  AttributeParser.Result withOwnNextHop(UpdateFormat format) throws BgpException {
    return lookUp(format, -1);
  }

  AttributeParser.Result withNextHop(UpdateFormat format, byte[] bytes, int at, int length)
      throws BgpException {
    System.arraycopy(bytes, at, key, listLength, length);
    return lookUp(format, length);
  }

  private AttributeParser.Result lookUp(UpdateFormat format, int nextHopLength)
      throws BgpException {
    int length = listLength + Math.max(nextHopLength, 0) + 2;
    key[length - 2] = (byte) nextHopLength;
    key[length - 1] = (byte) (format.fourByteAs() ? 4 : 2);
    int hash = hash(length);
    int slot = hash >>> (32 - SLOT_BITS);
    Entry entry = hashes[slot] == hash ? entries[slot] : null;
    if (entry != null
        && entry.correction.equals(format.correction())
        && Arrays.equals(entry.key, 0, entry.key.length, key, 0, length)) {
      return entry.result;
    }
    AttributeParser.Result result = parse(format, nextHopLength);
    if (length <= LONGEST_KEY) {
      entries[slot] = new Entry(Arrays.copyOf(key, length), format.correction(), result);
      hashes[slot] = hash;
    }
    return result;
  }

  private AttributeParser.Result parse(UpdateFormat format, int nextHopLength) throws BgpException {
    AttributeParser parser = new AttributeParser(key, format.fourByteAs(), report);
    parser.read(0, listLength);
    AttributeParser.Result result =
        nextHopLength < 0 ? parser.withOwnNextHop() : parser.withNextHop(listLength, nextHopLength);
    PathAttributes attributes = result.attributes();
    return attributes == null
        ? result
        : new AttributeParser.Result(format.correction().apply(attributes), result.fault());
  }

  private int hash(int length) {
    long hash = length;
    int at = 0;
    for (; at + 8 <= length; at += 8) {
      hash = mix(hash, Wire.i64(key, at));
    }
    for (; at < length; at++) {
      hash = mix(hash, key[at]);
    }
    return (int) (hash >>> 32);
  }

  private static long mix(long hash, long word) {
    return (Long.rotateLeft(hash, 29) ^ word) * 0x9e3779b97f4a7c15L;
  }
}
