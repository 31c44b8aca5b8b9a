package org.pathproof.model;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.RandomAccess;

/** A list that can only grow, packed into 24 bytes a record and no objects. */
public final class VrpList extends AbstractList<Vrp> implements RandomAccess {
  private static final int WORDS = 3;
  private static final long IPV6_FLAG = 1L << 48;

  /** Per record: high bits, low bits, then family, length, maximum length and AS in one word. */
  private long[] words;

  private int size;

  public VrpList() {
    this(0);
  }

  VrpList(int capacity) {
    words = new long[WORDS * capacity];
  }

  static VrpList sorted(Collection<Vrp> vrps) {
    VrpList source = vrps instanceof VrpList packed ? packed : copyOf(vrps);
    int[] order = new int[source.size];
    Arrays.setAll(order, i -> i);
    IntArrays.mergeSort(order, (one, other) -> source.compare(one, source, other));
    VrpList sorted = new VrpList(order.length);
    for (int index : order) {
      sorted.append(source, index);
    }
    return sorted;
  }

  private static VrpList copyOf(Collection<Vrp> vrps) {
    VrpList copy = new VrpList(vrps.size());
    copy.addAll(vrps);
    return copy;
  }

  /** Stored digests depend on this layout. */
  static long rest(Vrp vrp) {
    return (vrp.prefix().family() == Family.IPV6 ? IPV6_FLAG : 0)
        | (long) vrp.prefix().length() << 40
        | (long) vrp.maxLength() << 32
        | vrp.asn();
  }

  @Override
  public boolean add(Vrp vrp) {
    append(vrp.prefix().high(), vrp.prefix().low(), rest(vrp));
    return true;
  }

  void append(VrpList source, int index) {
    int at = WORDS * index;
    append(source.words[at], source.words[at + 1], source.words[at + 2]);
  }

  private void append(long high, long low, long rest) {
    int at = WORDS * size++;
    if (at == words.length) {
      words = Arrays.copyOf(words, WORDS * (size + size / 2));
    }
    words[at] = high;
    words[at + 1] = low;
    words[at + 2] = rest;
  }

  void trim() {
    if (words.length > WORDS * size) {
      words = Arrays.copyOf(words, WORDS * size);
    }
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Vrp get(int index) {
    long rest = words[WORDS * Objects.checkIndex(index, size) + 2];
    return new Vrp(prefix(index), (int) (rest >>> 32 & 255), rest & Vrp.MAX_ASN);
  }

  Prefix prefix(int index) {
    int at = WORDS * index;
    long rest = words[at + 2];
    return new Prefix(
        (rest & IPV6_FLAG) == 0 ? Family.IPV4 : Family.IPV6,
        words[at],
        words[at + 1],
        (int) (rest >>> 40 & 255));
  }

  /** In the natural order of {@link Vrp}. */
  int compare(int index, VrpList other, int otherIndex) {
    int at = WORDS * otherIndex;
    return compare(index, other.words[at], other.words[at + 1], other.words[at + 2]);
  }

  int compare(int index, long high, long low, long rest) {
    int at = WORDS * index;
    if (((words[at + 2] ^ rest) & IPV6_FLAG) == 0) {
      if (words[at] != high) {
        return Long.compareUnsigned(words[at], high);
      }
      if (words[at + 1] != low) {
        return Long.compareUnsigned(words[at + 1], low);
      }
    }
    return Long.compare(words[at + 2], rest);
  }
}
