package org.pathproof.policy.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;

/** A sorted run of entries of one family. All entries of a prefix are in the same leaf. */
final class Leaf {
  static final int SPLIT_SIZE = 256;
  private static final int SLACK = 24;

  /** The least prefix that belongs here. */
  final Prefix start;

  @Nullable Leaf next;
  int size;
  long[] keys = new long[0];
  int[] attributeIds = new int[0];
  private long[] highs = new long[0];

  /** Absent until an entry needs it, which only IPv6 prefixes longer than /64 do. */
  private long @Nullable [] lows;

  Leaf(Prefix start) {
    this.start = start;
  }

  boolean spans(Prefix prefix) {
    return start.compareTo(prefix) <= 0 && (next == null || prefix.compareTo(next.start) < 0);
  }

  private long low(int index) {
    return lows == null ? 0 : lows[index];
  }

  Prefix prefix(int index) {
    return new Prefix(start.family(), highs[index], low(index), EntryKey.length(keys[index]));
  }

  boolean hasPrefix(int index, Prefix prefix) {
    return index < size
        && highs[index] == prefix.high()
        && low(index) == prefix.low()
        && EntryKey.length(keys[index]) == prefix.length();
  }

  boolean hasEntry(int index, Prefix prefix, long key) {
    return hasPrefix(index, prefix) && (keys[index] & ~EntryKey.STALE) == key;
  }

  /** The place of the first entry that is not below this one. */
  int seek(Prefix prefix, long key) {
    int from = 0;
    int to = size;
    while (from < to) {
      int middle = (from + to) >>> 1;
      int order = Long.compareUnsigned(highs[middle], prefix.high());
      if (order == 0) {
        order = Long.compareUnsigned(low(middle), prefix.low());
      }
      if (order < 0 || (order == 0 && keys[middle] < key)) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return from;
  }

  void insert(int index, Prefix prefix, long key, int attributeId) {
    if (size == keys.length) {
      resize();
    }
    if (lows == null && prefix.low() != 0) {
      lows = new long[keys.length];
    }
    copy(index, this, index + 1, size - index);
    highs[index] = prefix.high();
    keys[index] = key;
    attributeIds[index] = attributeId;
    if (lows != null) {
      lows[index] = prefix.low();
    }
    size++;
  }

  void remove(int index) {
    copy(index + 1, this, index, size - index - 1);
    size--;
    if (keys.length > size + 3 * SLACK) {
      resize();
    }
  }

  /** Moves the upper half to a new leaf. Returns null if one prefix fills that half. */
  @Nullable Leaf split() {
    int cut = size / 2;
    Prefix middle = prefix(cut - 1);
    while (hasPrefix(cut, middle)) {
      cut++;
    }
    if (cut == size) {
      cut = seek(middle, EntryKey.first(middle.length()));
    }
    if (cut == 0) {
      return null;
    }
    Leaf upper = new Leaf(prefix(cut));
    upper.size = size - cut;
    upper.lows = lows == null ? null : new long[0];
    upper.resize();
    copy(cut, upper, 0, upper.size);
    upper.next = next;
    next = upper;
    size = cut;
    resize();
    return upper;
  }

  private void copy(int from, Leaf target, int to, int count) {
    System.arraycopy(highs, from, target.highs, to, count);
    System.arraycopy(keys, from, target.keys, to, count);
    System.arraycopy(attributeIds, from, target.attributeIds, to, count);
    if (lows != null && target.lows != null) {
      System.arraycopy(lows, from, target.lows, to, count);
    }
  }

  private void resize() {
    int capacity = size + SLACK;
    highs = Arrays.copyOf(highs, capacity);
    keys = Arrays.copyOf(keys, capacity);
    attributeIds = Arrays.copyOf(attributeIds, capacity);
    lows = lows == null ? null : Arrays.copyOf(lows, capacity);
  }
}
