package org.pathproof.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An immutable sorted set of VRPs, packed into 28 bytes a record so that threads can share it. */
public final class VrpSet {
  public static final VrpSet EMPTY = new VrpSet(new VrpList());

  private final VrpList records;

  /** Per record: the nearest earlier record that covers it, or -1. */
  private final int[] parents;

  private long digest;

  private VrpSet(VrpList sorted) {
    sorted.trim();
    records = sorted;
    parents = new int[sorted.size()];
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
    if (added.isEmpty() && removed.isEmpty()) {
      return this;
    }
    VrpList additions = VrpList.sorted(added);
    VrpList merged = new VrpList(size() + additions.size());
    for (int kept = 0, taken = 0; kept < size() || taken < additions.size(); ) {
      boolean isAddition =
          kept == size()
              || (taken < additions.size() && additions.compare(taken, records, kept) <= 0);
      VrpList source = isAddition ? additions : records;
      int index = isAddition ? taken++ : kept++;
      if ((merged.isEmpty() || source.compare(index, merged, merged.size() - 1) != 0)
          && (isAddition || removed.isEmpty() || !removed.contains(get(index)))) {
        merged.append(source, index);
      }
    }
    return new VrpSet(merged);
  }

  /** The records that only one of the two sets has. */
  public VrpSet symmetricDifference(VrpSet other) {
    if (size() == 0 || other.size() == 0) {
      return size() == 0 ? other : this;
    }
    VrpList differing = new VrpList();
    for (int mine = 0, theirs = 0; mine < size() || theirs < other.size(); ) {
      int order =
          mine == size()
              ? 1
              : theirs == other.size() ? -1 : records.compare(mine, other.records, theirs);
      if (order < 0) {
        differing.append(records, mine);
      } else if (order > 0) {
        differing.append(other.records, theirs);
      }
      mine += order <= 0 ? 1 : 0;
      theirs += order >= 0 ? 1 : 0;
    }
    return new VrpSet(differing);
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
    return records.get(index);
  }

  public Stream<Vrp> stream() {
    return records.stream();
  }

  /** The prefixes that no other contains, in order. */
  public Stream<Prefix> outermost() {
    return IntStream.range(0, size()).filter(i -> parents[i] < 0).mapToObj(records::prefix);
  }

  /** Its place in the natural order, or -1 if it is absent. */
  public int indexOf(Vrp vrp) {
    int index = floor(vrp);
    return index >= 0 && get(index).equals(vrp) ? index : -1;
  }

  public boolean contains(Vrp vrp) {
    return indexOf(vrp) >= 0;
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
    while (index >= 0 && !records.prefix(index).contains(prefix)) {
      index = parents[index];
    }
    return index;
  }

  /** The place of the greatest record that is not above {@code vrp}, or -1. */
  private int floor(Vrp vrp) {
    long rest = VrpList.rest(vrp);
    int low = 0;
    int high = size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (records.compare(middle, vrp.prefix().high(), vrp.prefix().low(), rest) <= 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }
}
