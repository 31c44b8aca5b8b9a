package org.pathproof.policy.feed;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.pathproof.model.Family;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Prefix;
import org.pathproof.model.PrefixTrie;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;

/**
 * Keeps a set of records for which RFC 6811 gives, for every route in the router's table:
 *
 * <ol>
 *   <li>invalid if the real RPKI says so, also for routes not seen yet;
 *   <li>otherwise valid or invalid as claimed;
 *   <li>not found for a pending route, unless a record covers it, in which case it passes;
 *   <li>for any other route the real RPKI's answer, except that not found becomes valid under a
 *       record of ours.
 * </ol>
 *
 * <p>There are three kinds of change to the real records. A <b>verdict record</b> states a claim
 * where the real RPKI is silent: an exact record for the origin, or for AS 0 to say invalid. Every
 * record covers its more-specifics and would make them invalid, so each route under a verdict
 * record gets a <b>pass record</b>, an exact record of its own. And where the real RPKI says valid
 * and we do not, a <b>hole</b> is carved in the real records. Verdict and pass records are exact
 * and exist only outside all real records, so they cannot make valid what the real RPKI forbids.
 *
 * <p>A change costs work only at its own prefix, except that an outermost verdict record which
 * comes or goes touches the routes under it.
 */
public final class OriginFeed {
  /** The router's table, as the feed needs it. */
  public interface Table {
    /** One claim for each origin that has a route for exactly this prefix. */
    List<Claim> claims(Prefix prefix);

    void forEachPrefixWithin(Prefix prefix, Consumer<Prefix> visitor);

    /** Whether the router is to be made to look at the prefix again. */
    boolean isTouched(Prefix prefix);
  }

  private final Table table;
  private VrpSet real;
  private boolean owesPassRecord;
  private final boolean ignoresOriginless;
  private final RecordLedger ledger;
  private final NavigableSet<Prefix> dirty = new TreeSet<>();
  private final PrefixTrie<Prefix> verdictRecords = new PrefixTrie<>();
  private final Map<Prefix, List<Vrp>> ownRecords = new HashMap<>();
  private final Map<Prefix, List<Vrp>> recordsCarvedFor = new HashMap<>();
  private final Map<Vrp, Carving> carvings = new HashMap<>();
  private final Set<Vrp> dirtyCarvings = new LinkedHashSet<>();

  /**
   * Routes that no pass record can protect. A verdict record above one is withheld, to do it no
   * harm.
   */
  private final NavigableSet<Prefix> unprotectable = new TreeSet<>();

  private final Map<Prefix, List<Vrp>> spareRecords = new HashMap<>();
  private final PrefixTrie<Prefix> wantedVerdicts = new PrefixTrie<>();

  /**
   * Starts with no records.
   *
   * @param ignoresOriginless the router calls a path that ends in an AS_SET not found
   */
  public OriginFeed(Table table, boolean ignoresOriginless) {
    this.table = table;
    this.real = VrpSet.EMPTY;
    this.ignoresOriginless = ignoresOriginless;
    this.ledger = new RecordLedger(real);
  }

  /** A verdict record on a shorter prefix would put much of the Internet behind pass records. */
  public static int shortestWithVerdict(Family family) {
    return family == Family.IPV4 ? 8 : 16;
  }

  /** Whether a change to an unchecked route with an origin can matter here. */
  public boolean watches(Prefix prefix) {
    return (!ownRecords.isEmpty()
            && (verdictRecords.shortestCovering(prefix) != null || ownRecords.containsKey(prefix)))
        || (!unprotectable.isEmpty() && unprotectable.contains(prefix));
  }

  /**
   * Takes other real records. The caller reports the routes under those that changed.
   *
   * @param changed the records that came or went; may be left empty if {@link #all} is published
   *     next
   */
  public void setReal(VrpSet next, List<Vrp> changed) {
    real = next;
    ledger.setReal(next, changed);
  }

  /** Every record of the feed. Takes time in proportion to the real ones. */
  public VrpSet all() {
    return ledger.all();
  }

  public void changed(Prefix prefix) {
    dirty.add(prefix);
  }

  /**
   * Works through the changed prefixes, covering ones first.
   *
   * @param aboutToChange hears of each prefix at least once while its {@link #validity} is still
   *     the old one
   */
  public void update(Consumer<Prefix> aboutToChange) {
    dirty.forEach(aboutToChange);
    for (Prefix prefix = dirty.pollFirst(); prefix != null; prefix = dirty.pollFirst()) {

      List<Claim> claims = table.claims(prefix);
      List<Vrp> covering = real.covering(prefix);
      updateOutsideRealRecords(prefix, covering.isEmpty() ? claims : List.of(), aboutToChange);
      updateHoles(prefix, claims, covering);
      // Where a record covers the prefix anyway, one more that matches no route changes nothing.
      List<Vrp> spare =
          table.isTouched(prefix) && (!covering.isEmpty() || ownRecords.containsKey(prefix))
              ? List.of(new Vrp(prefix, prefix.family().bits(), 0))
              : List.of();
      if (!spare.isEmpty() || !spareRecords.isEmpty()) {
        ledger.replace(RecordLedger.store(spareRecords, prefix, spare), spare);
      }
    }
    for (Vrp record : dirtyCarvings) {
      Carving carving = requireNonNull(carvings.get(record));
      carving.publish(ledger);
      if (carving.holes.isEmpty()) {
        carvings.remove(record);
      }
    }
    dirtyCarvings.clear();
  }

  /** Whether the next delta frees a route that a record already sent makes invalid. */
  public boolean owesPassRecord() {
    return owesPassRecord;
  }

  /** At least the size of the next delta. */
  public int changes() {
    return ledger.changes();
  }

  /** What all updates since the last call come to. */
  public VrpDelta takeDelta() {
    owesPassRecord = false;
    return ledger.takeDelta();
  }

  private void updateOutsideRealRecords(
      Prefix prefix, List<Claim> claims, Consumer<Prefix> aboutToChange) {
    boolean exposed = false;
    boolean expressible = false;
    for (Claim claim : claims) {
      exposed |=
          !ignoresOriginless && claim.lacksOrigin() && claim.wanted() != OriginValidity.INVALID;
      expressible |= isExpressible(claim);
    }
    if (exposed ? unprotectable.add(prefix) : unprotectable.remove(prefix)) {
      dirty.addAll(wantedVerdicts.covering(prefix));
    }
    boolean wanted = prefix.length() >= shortestWithVerdict(prefix.family()) && expressible;
    mark(wantedVerdicts, prefix, wanted);
    Prefix harmed = unprotectable.ceiling(prefix);
    boolean stated = wanted && (harmed == null || !prefix.contains(harmed));
    Prefix outermostBefore = verdictRecords.shortestCovering(prefix);
    if (stated ? outermostBefore == null : prefix.equals(outermostBefore)) {
      table.forEachPrefixWithin(prefix, aboutToChange.andThen(dirty::add));
      dirty.remove(prefix);
    }
    mark(verdictRecords, prefix, stated);
    Prefix outermost = verdictRecords.shortestCovering(prefix);
    List<Vrp> records = new ArrayList<>(1);
    for (Claim claim : outermost == null ? List.<Claim>of() : claims) {
      if (claim.wanted() == OriginValidity.INVALID ? isExpressible(claim) : !claim.lacksOrigin()) {
        records.add(
            Vrp.exact(prefix, claim.wanted() == OriginValidity.INVALID ? 0 : claim.origin()));
      }
    }

    if (outermost != null && !stated && !records.stream().allMatch(ledger::wasSent)) {
      owesPassRecord |=
          verdictRecords.covering(prefix).stream()
              .flatMap(above -> ownRecords.getOrDefault(above, List.of()).stream())
              .anyMatch(ledger::wasSent);
    }
    ledger.replace(RecordLedger.store(ownRecords, prefix, records), records);
  }

  private boolean isExpressible(Claim claim) {
    return claim.lacksOrigin()
        ? claim.wanted() == OriginValidity.INVALID && !ignoresOriginless
        : claim.wanted() != OriginValidity.NOT_FOUND;
  }

  private void updateHoles(Prefix prefix, List<Claim> claims, List<Vrp> covering) {
    List<Vrp> toCarve = new ArrayList<>(0);
    for (Claim claim : claims) {
      if (claim.wanted() == OriginValidity.INVALID) {
        covering.stream()
            .filter(record -> record.matches(prefix, claim.origin()))
            .forEach(toCarve::add);
      }
    }
    List<Vrp> before = RecordLedger.store(recordsCarvedFor, prefix, toCarve);
    if (!before.equals(toCarve)) {
      before.forEach(record -> carving(record).holes.remove(prefix));
      toCarve.forEach(record -> carving(record).holes.add(prefix));
    }
  }

  private Carving carving(Vrp record) {
    dirtyCarvings.add(record);
    return carvings.computeIfAbsent(record, Carving::new);
  }

  private static void mark(PrefixTrie<Prefix> set, Prefix prefix, boolean member) {
    if (member) {
      set.put(prefix, prefix);
    } else {
      set.remove(prefix);
    }
  }

  public OriginValidity realValidity(Prefix prefix, long origin) {
    return real.validity(prefix, origin);
  }

  /** What the router concludes from this feed for a route in its table. */
  public OriginValidity validity(Prefix prefix, long origin) {
    if (origin <= 0 && ignoresOriginless) {
      return OriginValidity.NOT_FOUND;
    }
    List<Vrp> covering = real.covering(prefix);
    if (!covering.isEmpty()) {
      boolean carved =
          recordsCarvedFor.getOrDefault(prefix, List.of()).stream()
              .anyMatch(record -> record.asn() == origin);
      return carved ? OriginValidity.INVALID : OriginValidity.of(covering, prefix, origin);
    }
    if (verdictRecords.shortestCovering(prefix) == null) {
      return OriginValidity.NOT_FOUND;
    }
    return origin > 0 && ledger.contains(Vrp.exact(prefix, origin))
        ? OriginValidity.VALID
        : OriginValidity.INVALID;
  }
}
