package org.pathproof.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An immutable sorted set of VRPs, packed into 28 bytes a record so that threads can share it. */
public final class VrpSet {
  private static final int WORDS = 3;
  private static final long IPV6_FLAG = 1L << 48;

  public static final VrpSet EMPTY = new VrpSet(new long[0]);

  /** Per record: high bits, low bits, then family, length, maximum length and AS in one word. */
  private final long[] words;

  /** Per record: the nearest earlier record that covers it, or -1. */
  private final int[] parents;

  private long digest;

  private VrpSet(long[] words) {
    this.words = words;
    this.parents = new int[words.length / WORDS];
    for (int i = 0; i < parents.length; i++) {
      Vrp record = get(i);
      parents[i] = nearestCovering(i - 1, record.prefix());
      digest += record.digest();
    }
  }

  public static VrpSet of(Collection<Vrp> vrps) {
    return EMPTY.with(vrps, Set.of());
  }

  /** This set less {@code removed}, plus {@code added}. Takes time in proportion to the whole. */
  public VrpSet with(Collection<Vrp> added, Set<Vrp> removed) {
    List<Vrp> additions = added.stream().sorted().toList();
    long[] merged = new long[words.length + WORDS * additions.size()];
    int end = 0;
    int kept = 0;
    int taken = 0;
    Vrp last = null;
    while (kept < size() || taken < additions.size()) {
      boolean isAddition =
          kept == size()
              || (taken < additions.size() && additions.get(taken).compareTo(get(kept)) <= 0);
      Vrp next = isAddition ? additions.get(taken++) : get(kept++);
      if (!next.equals(last) && (isAddition || !removed.contains(next))) {
        Prefix prefix = next.prefix();
        merged[end++] = prefix.high();
        merged[end++] = prefix.low();
        merged[end++] =
            (prefix.family() == Family.IPV6 ? IPV6_FLAG : 0)
                | (long) prefix.length() << 40
                | (long) next.maxLength() << 32
                | next.asn();
        last = next;
      }
    }
    return new VrpSet(Arrays.copyOf(merged, end));
  }

  public int size() {
    return parents.length;
  }

  /** The sum of the records' digests. */
  public long digest() {
    return digest;
  }

  /** The record at this place in the natural order. */
  public Vrp get(int index) {
    long word = words[WORDS * index + 2];
    return new Vrp(prefix(index), (int) (word >>> 32 & 255), word & Vrp.MAX_ASN);
  }

  private Prefix prefix(int index) {
    long word = words[WORDS * index + 2];
    Family family = (word & IPV6_FLAG) == 0 ? Family.IPV4 : Family.IPV6;
    return new Prefix(
        family, words[WORDS * index], words[WORDS * index + 1], (int) (word >>> 40 & 255));
  }

  public Stream<Vrp> stream() {
    return IntStream.range(0, size()).mapToObj(this::get);
  }

  /** What turns this set into {@code next}, each list in the natural order. */
  public VrpDelta changesTo(VrpSet next) {
    List<Vrp> announced = new ArrayList<>();
    List<Vrp> withdrawn = new ArrayList<>();
    for (int mine = 0, theirs = 0; mine < size() || theirs < next.size(); ) {
      int order =
          mine == size() ? 1 : theirs == next.size() ? -1 : get(mine).compareTo(next.get(theirs));
      if (order < 0) {
        withdrawn.add(get(mine));
      } else if (order > 0) {
        announced.add(next.get(theirs));
      }
      mine += order <= 0 ? 1 : 0;
      theirs += order >= 0 ? 1 : 0;
    }
    return new VrpDelta(announced, withdrawn);
  }

  public boolean contains(Vrp vrp) {
    int index = floor(vrp);
    return index >= 0 && get(index).equals(vrp);
  }

  /** The result of RFC 6811 for a route. */
  public OriginValidity validity(Prefix prefix, long origin) {
    return OriginValidity.of(covering(prefix), prefix, origin);
  }

  /** The records whose prefix contains {@code prefix}. */
  public List<Vrp> covering(Prefix prefix) {
    int index =
        nearestCovering(floor(new Vrp(prefix, prefix.family().bits(), Vrp.MAX_ASN)), prefix);
    if (index < 0) {
      return List.of();
    }
    List<Vrp> covering = new ArrayList<>();
    for (; index >= 0; index = parents[index]) {
      covering.add(get(index));
    }
    return covering;
  }

  private int nearestCovering(int start, Prefix prefix) {
    int index = start;
    while (index >= 0 && !prefix(index).contains(prefix)) {
      index = parents[index];
    }
    return index;
  }

  /** The place of the greatest record that is not above {@code vrp}, or -1. */
  private int floor(Vrp vrp) {
    int low = 0;
    int high = size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (get(middle).compareTo(vrp) <= 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }
}
