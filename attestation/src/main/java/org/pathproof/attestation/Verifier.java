package org.pathproof.attestation;

import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.pathproof.model.AsPath;
import org.pathproof.model.Attestation;
import org.pathproof.model.Family;
import org.pathproof.model.Prefix;

/**
 * Judges the paths from one neighbour by its {@link Vouchers}. For one thread.
 *
 * <p>A route and its attestation travel apart, so a path without one is first only in doubt. It is
 * forged once the signer has said "this is all" a whole grace time after the doubt arose. A signer
 * that is silent, or unsure of its own exports, ends all doubts.
 */
public final class Verifier {
  /** More paths than this in doubt, and more than are vouched for, look like the signer's fault. */
  private static final int FEW_DOUBTS = 36;

  private static final Attestation ATTESTED = new Attestation(Attestation.Status.ATTESTED, "");
  private static final Attestation PARTIAL =
      new Attestation(
          Attestation.Status.PARTIAL, "an AS before the neighbour does not vouch for it");

  private static final Attestation LENGTHENED =
      new Attestation(
          Attestation.Status.PARTIAL,
          "nobody vouches for what stands in front of the neighbour's AS");

  private record Path(Prefix prefix, AsPath essence) {}

  private final long signerAs;
  private final Vouchers vouchers;
  private final long graceMillis;
  private final Consumer<Prefix> changed;
  private final Map<Prefix, List<Path>> unvouched = new HashMap<>();

  /** Since when, oldest first. */
  private final Map<Path, Long> doubted = new LinkedHashMap<>();

  private final Set<Path> forged = new HashSet<>();
  private final Map<Family, Integer> unvouchedByFamily = new EnumMap<>(Family.class);
  private final Set<Family> distrusted = EnumSet.noneOf(Family.class);
  private boolean live;

  /** {@code changed} hears of each prefix with a path that becomes forged or stops being so. */
  public Verifier(long signerAs, Vouchers vouchers, Duration grace, Consumer<Prefix> changed) {
    this.signerAs = signerAs;
    this.vouchers = vouchers;
    this.graceMillis = grace.toMillis();
    this.changed = changed;
  }

  public Attestation status(Prefix prefix, AsPath path) {
    AsPath essence = PathClaim.essence(path);
    AsPath sent = asSent(essence);
    PathClaim claim = vouchers.find(prefix, sent);
    if (claim != null) {
      return !sent.equals(essence) ? LENGTHENED : claim.partial() ? PARTIAL : ATTESTED;
    }
    if (isOwnDefault(prefix, sent)) {
      return new Attestation(
          Attestation.Status.UNATTESTED, "the neighbour's own default route needs no attestation");
    }
    boolean believed = !distrusted.contains(prefix.family());
    if (believed && forged.contains(new Path(prefix, sent))) {
      return new Attestation(
          Attestation.Status.FORGED,
          "the agent of AS" + signerAs + " does not vouch for this path");
    }
    return new Attestation(
        Attestation.Status.UNATTESTED,
        !believed
            ? "the neighbour's agent vouches for too few of its routes to be believed"
            : live
                ? "waiting for the neighbour's agent"
                : "the neighbour's agent cannot be reached, or is not ready");
  }

  /** Without what our own router puts in front, by {@code local-as} or an import policy. */
  private AsPath asSent(AsPath essence) {
    AsPath rest = essence;
    for (int hop : essence.hops()) {
      if (Integer.toUnsignedLong(hop) == signerAs) {
        return rest;
      }
      rest = rest.withoutFirst();
    }
    return essence;
  }

  /** The rules allow it to all, and routers send it to chosen sessions, past any export policy. */
  private boolean isOwnDefault(Prefix prefix, AsPath sent) {
    return prefix.length() == 0 && sent.equals(AsPath.sequence(signerAs));
  }

  /** Takes all the paths that the neighbour now has for a prefix. */
  public void review(Prefix prefix, List<AsPath> paths, long now) {
    if (!live) {
      return;
    }
    List<Path> current =
        paths.stream()
            .map(path -> asSent(PathClaim.essence(path)))
            .distinct()
            .filter(sent -> vouchers.find(prefix, sent) == null && !isOwnDefault(prefix, sent))
            .map(sent -> new Path(prefix, sent))
            .toList();
    List<Path> before =
        current.isEmpty() ? unvouched.remove(prefix) : unvouched.put(prefix, current);
    unvouchedByFamily.merge(
        prefix.family(), (current.isEmpty() ? 0 : 1) - (before == null ? 0 : 1), Integer::sum);
    for (Path old : before == null ? List.<Path>of() : before) {
      if (!current.contains(old) && doubted.remove(old) == null && forged.remove(old)) {
        changed.accept(prefix);
      }
    }
    current.stream()
        .filter(path -> !forged.contains(path))
        .forEach(path -> doubted.putIfAbsent(path, now));
  }

  /** Returns true if every prefix of the neighbour must now be reviewed. */
  public boolean advance() {
    long completeAt = vouchers.completeAt();
    boolean wasLive = live;
    live = completeAt != 0;
    if (wasLive && !live) {
      List<Path> cleared = List.copyOf(forged);
      List.of(unvouched.keySet(), doubted.keySet(), forged).forEach(Set::clear);
      unvouchedByFamily.clear();
      cleared.forEach(path -> changed.accept(path.prefix));
    }
    for (Family family : Family.values()) {
      if (looksLikeTheSignersFault(family) ? distrusted.add(family) : distrusted.remove(family)) {
        forged.forEach(path -> changed.accept(path.prefix));
      }
    }
    for (var oldest = doubted.entrySet().iterator(); oldest.hasNext(); ) {
      Map.Entry<Path, Long> doubt = oldest.next();
      if (doubt.getValue() + graceMillis > completeAt) {
        break;
      }
      Path path = doubt.getKey();
      oldest.remove();
      forged.add(path);
      changed.accept(path.prefix);
    }
    return live && !wasLive;
  }

  /** Families are judged apart, since an export policy is often written for only one of them. */
  private boolean looksLikeTheSignersFault(Family family) {
    int lacking = unvouchedByFamily.getOrDefault(family, 0);
    int vouched = vouchers.size(family);
    return lacking > Math.max(FEW_DOUBTS, vouched)
        || (lacking > 0 && vouched == 0 && vouchers.size() > 0);
  }

  public int forged() {
    return distrusted.isEmpty()
        ? forged.size()
        : (int) forged.stream().filter(path -> !distrusted.contains(path.prefix.family())).count();
  }

  /** The families in which so many paths lack an attestation that none is called forged. */
  public Set<Family> distrusted() {
    return EnumSet.copyOf(distrusted);
  }
}
