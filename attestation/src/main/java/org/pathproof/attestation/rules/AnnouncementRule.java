package org.pathproof.attestation.rules;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.pathproof.attestation.PathClaim;
import org.pathproof.model.AsPath;
import org.pathproof.model.Attestation;
import org.pathproof.model.Prefix;

/** An export is of our own prefix, or extends by our AS a route or routes that we received. */
final class AnnouncementRule {
  private final long localAs;
  private final Imports imports;

  AnnouncementRule(long localAs, Imports imports) {
    this.localAs = localAs;
    this.imports = imports;
  }

  /** Takes a path in its essence. */
  Ruling judge(Prefix prefix, AsPath export) {
    if (!export.startsWith(localAs)) {
      return new Ruling.Refuse("the path does not start with our own AS" + localAs);
    }
    AsPath rest = export.withoutFirst();
    if (rest.equals(AsPath.EMPTY) && prefix.length() == 0) {
      // A default route claims nobody's addresses.
      return new Ruling.Sign(true, false);
    }
    if (rest.equals(AsPath.EMPTY)) {
      return imports.hasRoa(prefix)
          ? new Ruling.Sign(false, false)
          : new Ruling.Refuse("we originate it, but no ROA lets AS" + localAs + " do so");
    }
    List<Imports.Path> received = imports.at(prefix);
    List<Attestation.Status> bases =
        received.stream()
            .filter(path -> continues(rest, path.asPath()))
            .map(Imports.Path::status)
            .toList();
    if (bases.stream().anyMatch(status -> status != Attestation.Status.FORGED)) {
      return new Ruling.Sign(!bases.contains(Attestation.Status.ATTESTED), false);
    }
    if (!bases.isEmpty()) {
      return new Ruling.Withhold();
    }
    List<Imports.Path> parts = imports.within(prefix);
    if (aggregates(
        rest, parts.stream().filter(part -> part.status() != Attestation.Status.FORGED).toList())) {
      // Nobody before us has vouched for the whole of it.
      return new Ruling.Sign(true, true);
    }
    return aggregates(rest, parts)
        ? new Ruling.Withhold()
        : new Ruling.Refuse(
            received.isEmpty()
                ? "we received no route for it, nor any that it aggregates"
                : "we received no route with the path " + rest);
  }

  private boolean continues(AsPath rest, AsPath received) {
    if (rest.equals(received)) {
      return true;
    }
    AsPath essence = withoutOwn(received);
    return rest.equals(essence) || rest.equals(withoutPrivate(essence));
  }

  /** An import policy may have prepended our own AS. */
  private AsPath withoutOwn(AsPath received) {
    AsPath essence = PathClaim.essence(received);
    return essence.startsWith(localAs) ? essence.withoutFirst() : essence;
  }

  private static AsPath withoutPrivate(AsPath path) {
    AsPath.Builder kept = new AsPath.Builder();
    for (AsPath.Segment segment : path.segments()) {
      kept.segment(segment.type());
      segment.asns().stream()
          .filter(asn -> asn < 64_512 || (asn > 65_534 && asn < 4_200_000_000L))
          .forEach(kept::add);
    }
    return PathClaim.essence(kept.build());
  }

  /**
   * RFC 4271, section 9.2.2.2: the start that the parts have in common, and then a set of the rest.
   * Without a set, the start must be a part's whole path, or it would name a false origin.
   */
  private boolean aggregates(AsPath rest, List<Imports.Path> parts) {
    int[] start = rest.hops();
    boolean hasSet = rest.segments().stream().anyMatch(segment -> segment.type() == AsPath.SET);
    Set<Long> unexplained = ases(rest);
    for (Imports.Path part : parts) {
      AsPath path = withoutOwn(part.asPath());
      int[] hops = path.hops();
      if (hasSet
          ? hops.length >= start.length
              && Arrays.equals(hops, 0, start.length, start, 0, start.length)
          : path.equals(rest)) {
        unexplained.removeAll(ases(path));
      }
    }
    unexplained.remove(localAs);
    return unexplained.isEmpty()
        && !parts.isEmpty()
        && (!hasSet || rest.origin(localAs) == AsPath.NO_ORIGIN);
  }

  static Set<Long> ases(AsPath path) {
    return path.segments().stream()
        .flatMap(segment -> segment.asns().stream())
        .collect(Collectors.toCollection(HashSet::new));
  }
}
