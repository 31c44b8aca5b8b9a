package org.pathproof.policy.table;

import org.pathproof.model.View;

/** Packs, most significant first: prefix length, neighbour, path id, view and the stale bit. */
final class EntryKey {
  static final long STALE = 1;
  private static final View[] VIEWS = View.values();

  private EntryKey() {}

  static long of(int length, int neighborId, int pathId, View view) {
    return first(length)
        | (long) neighborId << 36
        | Integer.toUnsignedLong(pathId) << 4
        | (long) code(view) << 1;
  }

  /** The least key of a prefix of this length. */
  static long first(int length) {
    return (long) length << 55;
  }

  @SuppressWarnings("EnumOrdinal") // Never stored or sent.
  static int code(View view) {
    return view.ordinal();
  }

  static int length(long key) {
    return (int) (key >>> 55);
  }

  static int neighborId(long key) {
    return (int) (key >>> 36) & 0x7ffff;
  }

  static int pathId(long key) {
    return (int) (key >>> 4);
  }

  static int viewCode(long key) {
    return (int) (key >>> 1) & 7;
  }

  static View view(long key) {
    return VIEWS[viewCode(key)];
  }

  static boolean isStale(long key) {
    return (key & STALE) != 0;
  }
}
