package org.pathproof.attestation;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.pathproof.model.AsPath;
import org.pathproof.model.Attestation;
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

  private record Path(Prefix prefix, AsPath essence) {}

  private final long signerAs;
  private final Vouchers vouchers;
  private final long graceMillis;
  private final Consumer<Prefix> changed;
  private final Map<Prefix, List<Path>> unvouched = new HashMap<>();

  /** Since when, oldest first. */
  private final Map<Path, Long> doubted = new LinkedHashMap<>();

  private final Set<Path> forged = new HashSet<>();
  private boolean live;
  private boolean distrusted;

  /** {@code changed} hears of each prefix with a path that becomes forged or stops being so. */
  public Verifier(long signerAs, Vouchers vouchers, Duration grace, Consumer<Prefix> changed) {
    this.signerAs = signerAs;
    this.vouchers = vouchers;
    this.graceMillis = grace.toMillis();
    this.changed = changed;
  }

  public Attestation status(Prefix prefix, AsPath path) {
    AsPath essence = PathClaim.essence(path);
    PathClaim claim = vouchers.find(prefix, essence);
    if (claim != null) {
      return claim.partial() ? PARTIAL : ATTESTED;
    }
    if (!distrusted && forged.contains(new Path(prefix, essence))) {
      return new Attestation(
          Attestation.Status.FORGED,
          "the agent of AS" + signerAs + " does not vouch for this path");
    }
    return new Attestation(
        Attestation.Status.UNATTESTED,
        distrusted
            ? "the neighbour's agent vouches for too few of its routes to be believed"
            : live
                ? "waiting for the neighbour's agent"
                : "the neighbour's agent cannot be reached, or is not ready");
  }

  /** Takes all the paths that the neighbour now has for a prefix. */
  public void review(Prefix prefix, List<AsPath> paths, long now) {
    if (!live) {
      return;
    }
    List<Path> current =
        paths.stream()
            .map(PathClaim::essence)
            .distinct()
            .filter(essence -> vouchers.find(prefix, essence) == null)
            .map(essence -> new Path(prefix, essence))
            .toList();
    List<Path> before =
        current.isEmpty() ? unvouched.remove(prefix) : unvouched.put(prefix, current);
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
      cleared.forEach(path -> changed.accept(path.prefix));
    }
    if (distrusted != (unvouched.size() > Math.max(FEW_DOUBTS, vouchers.size()))) {
      distrusted = !distrusted;
      forged.forEach(path -> changed.accept(path.prefix));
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

  public int forged() {
    return distrusted ? 0 : forged.size();
  }

  /** Whether so many paths lack an attestation that none is called forged. */
  public boolean isDistrusted() {
    return distrusted;
  }
}
