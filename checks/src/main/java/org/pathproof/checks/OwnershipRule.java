package org.pathproof.checks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.learning.Owner;
import org.pathproof.checks.learning.RoutingModel;
import org.pathproof.model.Family;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Prefix;

/** Finds an origin that does not own its prefix, nor the nearest one that covers it. */
final class OwnershipRule {
  private static final int OWNERS_NAMED = 3;

  private final RoutingModel model;

  OwnershipRule(RoutingModel model) {
    this.model = model;
  }

  /** The paper leaves out /8 and shorter. */
  static boolean isTooShort(Prefix prefix) {
    return prefix.length() <= (prefix.family() == Family.IPV4 ? 8 : 16);
  }

  /** Nothing longer is routed on the Internet, so it cannot stand for others' routes. */
  static boolean isTooLongToAggregate(Prefix prefix) {
    return prefix.length() >= (prefix.family() == Family.IPV4 ? 24 : 48);
  }

  /** As large as the allocations that providers share out among their customers. */
  private static boolean isProviderBlock(Prefix prefix) {
    return prefix.length() <= (prefix.family() == Family.IPV4 ? 16 : 32);
  }

  /** For a route whose origin is not an owner of exactly its prefix. */
  @Nullable Anomaly check(Prefix prefix, long origin, int[] hops, OriginValidity rov) {
    for (Prefix block = prefix;
        rov != OriginValidity.VALID && !isTooShort(block);
        block = parent(block)) {
      List<Owner> owners = model.owners().of(block);
      if (owners.stream().anyMatch(owner -> owner.asn() == origin)) {
        return null;
      }
      // An owner that has only just come excludes nobody, but nor does it hide the one above.
      if (owners.stream().anyMatch(model::isSettled)) {
        return conflict(prefix, origin, hops, block, owners, rov == OriginValidity.INVALID);
      }
    }
    return null;
  }

  private static Prefix parent(Prefix prefix) {
    return Prefix.of(prefix.address(), prefix.length() - 1);
  }

  /** An innocent explanation, and the grade that it leaves. */
  private record Excuse(Grade grade, String text) {}

  private @Nullable Anomaly conflict(
      Prefix prefix, long origin, int[] hops, Prefix block, List<Owner> owners, boolean forbidden) {
    boolean exact = block.equals(prefix);
    boolean ownerOnPath =
        owners.stream()
            .anyMatch(owner -> Arrays.stream(hops).anyMatch(hop -> hop == (int) owner.asn()));
    boolean coreAggregate = owners.stream().allMatch(owner -> owner.aggregate() && isCore(owner));
    if (coreAggregate && ownerOnPath) {
      return null;
    }
    Excuse excuse;
    if (ownerOnPath) {
      excuse = new Excuse(Grade.LOW, "the owner is on the path");
    } else if (coreAggregate) {
      excuse =
          new Excuse(Grade.LOW, "that is a core AS's aggregate, which may hold others' addresses");
    } else {
      excuse = weakerExcuse(origin, block, owners, exact);
    }
    Grade grade = excuse == null ? Grade.HIGH : excuse.grade();
    if (forbidden) {
      grade = ownerOnPath ? Grade.MEDIUM : Grade.HIGH;
    }
    String named =
        owners.stream()
                .limit(OWNERS_NAMED)
                .map(owner -> "AS" + owner.asn())
                .collect(Collectors.joining(", "))
            + (owners.size() > OWNERS_NAMED ? " and others" : "");
    return new Anomaly(
        exact ? AlertKind.ORIGIN : AlertKind.MORE_SPECIFIC,
        grade,
        origin,
        "AS"
            + origin
            + " originates "
            + (exact ? "a prefix" : "a part of " + block + ", a prefix")
            + " of "
            + named
            + (excuse == null ? "" : "; " + excuse.text())
            + (forbidden ? "; the RPKI forbids it" : ""),
        exact ? null : block);
  }

  private @Nullable Excuse weakerExcuse(
      long origin, Prefix block, List<Owner> owners, boolean exact) {
    for (Prefix outer = parent(block); !isTooShort(outer); outer = parent(outer)) {
      // Anyone can announce a new covering prefix without an alert, so that must have lasted.
      if (model.owners().of(outer).stream()
          .anyMatch(owner -> owner.asn() == origin && owner.since() == null)) {
        return new Excuse(Grade.LOW, "it owns the covering " + outer);
      }
    }
    String text = null;
    if (owners.stream().anyMatch(owner -> model.areAdjacent((int) owner.asn(), (int) origin))) {
      text = "the two are neighbours";
    } else if (!exact && isProviderBlock(block) && owners.stream().anyMatch(this::isCore)) {
      text = "that is a core AS's block, which its customers may use";
    } else if (owners.stream().allMatch(owner -> owner.since() != null)) {
      text = "the owner is new too";
    } else if (owners.stream().noneMatch(model::isAnnouncing)) {
      text = "the owner has stopped announcing it";
    }
    return text == null ? null : new Excuse(Grade.MEDIUM, text);
  }

  private boolean isCore(Owner owner) {
    return model.graph().isCore((int) owner.asn());
  }
}
