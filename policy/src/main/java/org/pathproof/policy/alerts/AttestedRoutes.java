package org.pathproof.policy.alerts;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.Verifier;
import org.pathproof.model.Attestation;
import org.pathproof.model.Changes;
import org.pathproof.model.Prefix;
import org.pathproof.policy.settings.AttestationSettings;
import org.pathproof.policy.table.Neighbor;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;

/** Holds the received routes against what the neighbours' agents vouch for. */
public final class AttestedRoutes {
  private static final int PREFIXES_PER_TURN = 1_024;
  private static final long TICK_MILLIS = 200;

  private record Signer(AttestationSettings.Fetch fetch, Verifier verifier) {
    boolean speaksFor(Route route) {
      Neighbor neighbor = route.neighbor();
      return neighbor.asn() == fetch.asn()
          && route.view() == neighbor.checkedView()
          && neighbor.peer().inDefaultInstance()
          && (fetch.neighbors().isEmpty() || fetch.neighbors().contains(neighbor.peer().address()));
    }
  }

  private final RouteTable table;
  private final long localAs;
  private final List<Signer> signers = new ArrayList<>();
  private final Changes<Prefix> changes = new Changes<>();
  private final Set<Prefix> unreviewed = new LinkedHashSet<>();
  private @Nullable Prefix reviewCursor;

  public AttestedRoutes(AttestationSettings settings, RouteTable table, long localAs) {
    this.table = table;
    this.localAs = localAs;
    for (AttestationSettings.Fetch fetch : settings.fetches()) {
      signers.add(
          new Signer(
              fetch, new Verifier(fetch.asn(), fetch.vouchers(), settings.grace(), changes::add)));
    }
  }

  public Attestation status(Route route) {
    for (int i = 0; i < signers.size(); i++) {
      if (signers.get(i).speaksFor(route)) {
        return verifier(i).status(route.prefix(), route.attributes().asPath());
      }
    }
    return Attestation.NOT_OFFERED;
  }

  /** By its place among the fetches. */
  public Verifier verifier(int index) {
    return signers.get(index).verifier();
  }

  public void routesChanged(Prefix prefix) {
    if (!signers.isEmpty()) {
      unreviewed.add(prefix);
    }
  }

  public void manyChanged() {
    reviewCursor = signers.isEmpty() ? null : Prefix.FIRST;
  }

  public void vouchersChanged(Prefix prefix, long now) {
    review(prefix, now);
    changes.add(prefix);
  }

  /** Does a slice of the work. Returns when to call again. */
  public long advance(long now) {
    if (signers.isEmpty()) {
      return Long.MAX_VALUE;
    }
    if (reviewCursor != null && unreviewed.isEmpty()) {
      reviewCursor =
          table.scan(
              reviewCursor,
              Prefix.LAST,
              PREFIXES_PER_TURN,
              route -> unreviewed.add(route.prefix()));
    }
    for (int i = 0; i < PREFIXES_PER_TURN && !unreviewed.isEmpty(); i++) {
      Prefix prefix = unreviewed.iterator().next();
      unreviewed.remove(prefix);
      review(prefix, now);
    }
    for (Signer signer : signers) {
      reviewCursor = signer.verifier.advance() ? Prefix.FIRST : reviewCursor;
    }
    return reviewCursor != null || !unreviewed.isEmpty() ? now : now + TICK_MILLIS;
  }

  private void review(Prefix prefix, long now) {
    List<Route> routes = new Received(table.at(prefix), localAs).pathsInAnyView();
    for (Signer signer : signers) {
      // The router may long since have replaced a stale route.
      signer.verifier.review(
          prefix,
          routes.stream()
              .filter(route -> signer.speaksFor(route) && !route.stale())
              .map(route -> route.attributes().asPath())
              .toList(),
          now);
    }
  }

  /** The prefixes with a path whose {@link #status} may have changed. */
  public List<Prefix> takeChanges() {
    return changes.take();
  }
}
