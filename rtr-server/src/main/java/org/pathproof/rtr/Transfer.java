package org.pathproof.rtr;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Aspa;
import org.pathproof.model.RouterKey;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpSet;

/** A response that is still arriving. It leaves the data that it builds on untouched. */
final class Transfer {
  private final RpkiData base;
  private final int maxRecords;
  private final Set<Vrp> added = new HashSet<>();
  private final Set<Vrp> removed = new HashSet<>();
  private final Map<Long, Aspa> aspas;
  private final Set<RouterKey> keys;
  private long otherBytes;
  private long changes;

  Transfer(RpkiData base, int maxRecords) {
    this.base = base;
    this.maxRecords = maxRecords;
    this.aspas = new HashMap<>(base.aspas());
    this.keys = new HashSet<>(base.routerKeys());
    this.otherBytes =
        aspas.values().stream().mapToLong(Pdus::length).sum()
            + keys.stream().mapToLong(Pdus::length).sum();
  }

  void apply(Reply reply) {
    if (reply instanceof Reply.PrefixRecord record) {
      Vrp vrp = record.vrp();
      check(
          record.announce(),
          added.contains(vrp) || (!removed.contains(vrp) && base.vrps().contains(vrp)),
          vrp);
      if (!(record.announce() ? removed : added).remove(vrp)) {
        (record.announce() ? added : removed).add(vrp);
      }
    } else if (reply instanceof Reply.KeyRecord record) {
      RouterKey key = record.key();
      boolean present = record.announce() ? !keys.add(key) : keys.remove(key);
      check(record.announce(), present, "a router key of AS" + key.asn());
      otherBytes += record.announce() ? Pdus.length(key) : -Pdus.length(key);
    } else if (reply instanceof Reply.AspaRecord record) {
      replace(record.customer(), record.aspa());
    } else {
      throw CacheFault.of(
          ErrorCode.CORRUPT_DATA, "a response was cut short by the start of another");
    }
    if (++changes > 2L * maxRecords
        || base.vrps().size() + added.size() - removed.size() + aspas.size() + keys.size()
            > maxRecords
        || otherBytes > Limits.UPSTREAM_OTHER_BYTES) {
      throw CacheFault.of(
          ErrorCode.INTERNAL_ERROR,
          "the cache sent more than %d records, or %d MiB of ASPAs and router keys"
              .formatted(maxRecords, Limits.UPSTREAM_OTHER_BYTES >> 20));
    }
  }

  private void replace(long customer, @Nullable Aspa aspa) {
    Aspa old = aspa == null ? aspas.remove(customer) : aspas.put(customer, aspa);
    // A delta may replace an ASPA by its equal, if it changed and changed back.
    boolean replaces = aspa != null && old != null && base.aspas().containsKey(customer);
    check(aspa != null, old != null && !replaces, "the ASPA of AS" + customer);
    otherBytes += (aspa == null ? 0 : Pdus.length(aspa)) - (old == null ? 0 : Pdus.length(old));
  }

  private static void check(boolean announce, boolean present, Object record) {
    if (announce && present) {
      throw CacheFault.of(
          ErrorCode.DUPLICATE_ANNOUNCEMENT_RECEIVED, "the cache announced " + record + " twice");
    }
    if (!announce && !present) {
      throw CacheFault.of(
          ErrorCode.WITHDRAWAL_OF_UNKNOWN_RECORD,
          "the cache withdrew " + record + ", which it had not announced");
    }
  }

  /** The new data, or {@code previous} itself if that is the same. Too slow for an event loop. */
  RpkiData result(RpkiData previous) {
    VrpSet vrps = base.vrps().with(added, removed);
    boolean sameVrps = same(vrps, previous.vrps());
    return sameVrps && aspas.equals(previous.aspas()) && keys.equals(previous.routerKeys())
        ? previous
        : new RpkiData(sameVrps ? previous.vrps() : vrps, aspas, keys);
  }

  private static boolean same(VrpSet one, VrpSet other) {
    return one.equals(other)
        || (one.size() == other.size() && one.symmetricDifference(other).size() == 0);
  }
}
