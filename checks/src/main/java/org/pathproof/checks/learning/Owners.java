package org.pathproof.checks.learning;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.pathproof.model.Prefix;

/** The origins of each prefix. Nearly all have one, which takes one word. */
public final class Owners {
  private static final long AGGREGATE = 1L << 31;
  private static final long ON_PROBATION = 1L << 30;
  private static final long TIME = ON_PROBATION - 1;
  private static final long ABSENT = 0;

  /** Root servers and the like have some dozens. Further origins are not learned. */
  private static final int MOST_PER_PREFIX = 256;

  /** By {@link #key}: the AS, two flags, and when it was last seen. */
  final Long2LongOpenHashMap entries = new Long2LongOpenHashMap();

  /** By prefix and AS: when an owner on probation was first seen. */
  final Long2LongOpenHashMap newcomers = new Long2LongOpenHashMap();

  /** By prefix: the most origins that it has had, if over one. */
  final Long2LongOpenHashMap widths = new Long2LongOpenHashMap();

  Owners() {
    widths.defaultReturnValue(1);
  }

  private static long key(long prefix, int slot) {
    return slot == 0 ? prefix : Keys.mix(prefix, slot);
  }

  /** The key of this owner's entry; if it has none, that of some other entry. */
  private long find(long prefix, long asn) {
    if (entries.get(prefix) >>> 32 != asn) {
      for (int slot = (int) widths.get(prefix) - 1; slot > 0; slot--) {
        if (entries.get(key(prefix, slot)) >>> 32 == asn) {
          return key(prefix, slot);
        }
      }
    }
    return prefix;
  }

  public boolean owns(Prefix prefix, long asn) {
    return asn != 0 && entries.get(find(Keys.of(prefix), asn)) >>> 32 == asn;
  }

  public List<Owner> of(Prefix prefix) {
    long prefixKey = Keys.of(prefix);
    List<Owner> owners = new ArrayList<>(0);
    for (int slot = 0; slot < widths.get(prefixKey); slot++) {
      long key = key(prefixKey, slot);
      long entry = entries.get(key);
      if (entry != ABSENT) {
        owners.add(
            new Owner(
                entry >>> 32,
                (entry & AGGREGATE) != 0,
                (entry & ON_PROBATION) == 0 ? null : (int) newcomers.get(key),
                (int) (entry & TIME)));
      }
    }
    return owners;
  }

  void see(Prefix prefix, long asn, boolean aggregate, Trust trust, int now, long probation) {
    long prefixKey = Keys.of(prefix);
    long key = find(prefixKey, asn);
    long entry = entries.get(key);
    boolean isNew = entry >>> 32 != asn;
    boolean onProbation = isNew || (entry & ON_PROBATION) != 0;
    if (asn == 0 || (onProbation && trust == Trust.NONE)) {
      return;
    }
    if (isNew) {
      int slot = entry == ABSENT ? 0 : freeSlot(prefixKey);
      if (slot == MOST_PER_PREFIX || entries.size() >= Sightings.LIMIT) {
        return;
      }
      if (slot > 0 && slot >= widths.get(prefixKey)) {
        widths.put(prefixKey, slot + 1L);
      }
      key = key(prefixKey, slot);
    }
    if (onProbation
        && (trust == Trust.TRUSTED || now - newcomers.getOrDefault(key, now) >= probation)) {
      newcomers.remove(key);
      onProbation = false;
    } else if (isNew) {
      newcomers.put(key, now);
    }
    long updated = asn << 32 | (aggregate ? AGGREGATE : 0) | (onProbation ? ON_PROBATION : 0) | now;
    if (updated != entry || isNew) {
      entries.put(key, updated);
    }
  }

  private int freeSlot(long prefix) {
    int slot = 0;
    while (slot < MOST_PER_PREFIX && entries.containsKey(key(prefix, slot))) {
      slot++;
    }
    return slot;
  }

  /** Forgets the owners that were last seen before the time given for their standing. */
  void forget(long trustedBefore, long othersBefore) {
    entries
        .values()
        .removeIf(
            (long entry) ->
                (entry & TIME) < ((entry & ON_PROBATION) == 0 ? trustedBefore : othersBefore));
    newcomers.keySet().removeIf((long key) -> !entries.containsKey(key));
    widths
        .keySet()
        .removeIf(
            (long prefix) ->
                IntStream.range(1, (int) widths.get(prefix))
                    .noneMatch(slot -> entries.containsKey(key(prefix, slot))));
  }

  public int size() {
    return entries.size();
  }
}
