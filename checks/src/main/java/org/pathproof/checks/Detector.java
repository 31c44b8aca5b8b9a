package org.pathproof.checks;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.learning.Keys;
import org.pathproof.checks.learning.RoutingModel;
import org.pathproof.checks.learning.Trust;
import org.pathproof.model.AsPath;
import org.pathproof.model.Attestation;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RpkiData;

/**
 * Runs the checks on one route, and lets the model learn from it as far as it is to be believed.
 */
public final class Detector {
  private static final int CACHED_PATHS = 1 << 11;

  /** What depends on the AS path alone. Many routes share a path, so it is kept for a while. */
  private static final class PathFacts {
    final AsPath path;
    final Sender sender;
    final int[] hops;
    final long origin;
    final boolean privateExchange;
    List<Anomaly> anomalies = List.of();
    @Nullable Trust trusted;

    PathFacts(AsPath path, Sender sender) {
      this.path = path;
      this.sender = sender;
      hops = path.hops();
      origin = path.lastInSequence(sender.origin());
      privateExchange = GeneralRules.isPrivateExchange(hops, sender);
    }

    /** The router's own AS originates it. */
    boolean isOwn() {
      return sender.isInternal() && path.length() == 0;
    }
  }

  private final RoutingModel model;
  private final OwnershipRule ownership;
  private final DistanceRule distance;
  private final AllowList allowed;
  private final Set<AlertKind> running = EnumSet.noneOf(AlertKind.class);
  private final boolean learns;
  private final @Nullable PathFacts[] cache = new PathFacts[CACHED_PATHS];

  /** Looked at first, since reaching a path that turns out to be another costs cache misses. */
  private final int[] cachedHashes = new int[CACHED_PATHS];

  private RpkiData rpki = RpkiData.EMPTY;

  public Detector(CheckSettings settings, RoutingModel model) {
    this.model = model;
    allowed = new AllowList(settings.allowed());
    ownership = new OwnershipRule(model);
    distance = new DistanceRule(settings, model);
    AlertKind.CHECKS.stream()
        .filter(kind -> settings.mode(kind) != CheckMode.OFF)
        .forEach(running::add);
    learns = running.stream().anyMatch(AlertKind::isLearned);
  }

  public boolean isOff() {
    return running.isEmpty();
  }

  public void setRpki(RpkiData data) {
    rpki = data;
    forgetPaths();
  }

  /** Call it when the model has changed, or every path is to be seen afresh. */
  public void forgetPaths() {
    Arrays.fill(cache, null);
    distance.graphChanged();
  }

  public List<Anomaly> inspect(
      Prefix prefix, PathAttributes attributes, Sender sender, Attestation attestation) {
    PathFacts path = facts(attributes.asPath(), sender);
    boolean aggregate = attributes.isAggregate();
    boolean believed = model.isLearning() || path.isOwn();
    boolean ownable = learns && !OwnershipRule.isTooShort(prefix);
    Trust trust = believed ? Trust.TRUSTED : Trust.PROBATION;

    List<Anomaly> found = path.anomalies;
    if (!path.privateExchange && !path.isOwn()) {
      found = with(found, GeneralRules.bogonPrefix(prefix, path.origin));
    }
    if (attestation.status() == Attestation.Status.FORGED) {
      found =
          with(
              found, new Anomaly(AlertKind.FORGED, Grade.HIGH, sender.asn(), attestation.detail()));
    }
    if (ownable && !believed && !model.owners().owns(prefix, path.origin)) {
      OriginValidity rov =
          rpki.vrps().validity(prefix, attributes.asPath().origin(sender.origin()));
      Anomaly conflict = ownership.check(prefix, path.origin, path.hops, rov);
      if (aggregate
          && model.graph().isCore((int) path.origin)
          && rov != OriginValidity.INVALID
          && !OwnershipRule.isTooLongToAggregate(prefix)) {
        // The paper's rule: a core AS's aggregate holds others' addresses. Nor does it win them.
        ownable = conflict == null;
      } else {
        found = with(found, conflict);
      }
    }
    if (!found.isEmpty()) {
      List<Anomaly> unallowed =
          found.stream().filter(anomaly -> !isAllowed(anomaly, prefix, path)).toList();
      found = unallowed.stream().filter(anomaly -> !hasBecomeNormal(anomaly, prefix)).toList();
      if (!believed && !unallowed.isEmpty()) {
        trust = found.isEmpty() ? Trust.TRUSTED : Trust.NONE;
      }
    }

    if (learns && (path.trusted == null || path.trusted.compareTo(trust) < 0)) {
      model.seePath(path.hops, trust);
      path.trusted = trust;
    }
    if (ownable) {
      model.seeOrigin(prefix, path.origin, aggregate, trust);
    }
    return found;
  }

  private boolean isAllowed(Anomaly anomaly, Prefix prefix, PathFacts path) {
    return allowed.allows(anomaly, prefix, path.origin, path.hops);
  }

  private boolean hasBecomeNormal(Anomaly anomaly, Prefix prefix) {
    // The label's hash is fixed by the language, so it can be stored.
    return anomaly.kind().isLearned()
        && model.seeAlert(
            Keys.mix(
                Keys.mix(Keys.of(prefix), anomaly.suspect()),
                anomaly.kind().toString().hashCode()));
  }

  private PathFacts facts(AsPath path, Sender sender) {
    int slot = HashCommon.mix(path.hashCode()) & (CACHED_PATHS - 1);
    PathFacts facts = cachedHashes[slot] == path.hashCode() ? cache[slot] : null;
    if (facts == null || !facts.path.equals(path) || !facts.sender.isSame(sender)) {
      facts = new PathFacts(path, sender);
      facts.anomalies = checkPath(facts);
      cache[slot] = facts;
      cachedHashes[slot] = path.hashCode();
    }
    return facts;
  }

  private List<Anomaly> checkPath(PathFacts facts) {
    List<Anomaly> found = List.of();
    if (!model.isLearning()) {
      found = with(found, LeakRule.check(facts.hops, facts.sender, model));
      found = with(found, distance.check(facts.hops, facts.sender));
    }
    if (running.contains(AlertKind.ASPA)) {
      found = with(found, GeneralRules.aspa(facts.path, facts.sender, rpki.aspas()));
    }
    if (!facts.privateExchange) {
      found = with(found, GeneralRules.bogonAs(facts.hops, facts.sender));
    }
    found = with(found, GeneralRules.loop(facts.hops));
    return with(found, GeneralRules.firstAs(facts.path, facts.sender, model));
  }

  private List<Anomaly> with(List<Anomaly> found, @Nullable Anomaly anomaly) {
    return anomaly == null || !running.contains(anomaly.kind())
        ? found
        : Stream.concat(found.stream(), Stream.of(anomaly)).toList();
  }
}
