package org.pathproof.checks;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.learning.RoutingModel;

/**
 * The paper's second constraint: a new link between two clusters is no longer than 300 km or the
 * sum of their diameters. Every uncertainty counts in the route's favour.
 */
final class DistanceRule {
  private static final double NEARBY_KM = 300;

  private final CheckSettings settings;
  private final RoutingModel model;
  private final Int2DoubleOpenHashMap diameters = new Int2DoubleOpenHashMap();

  DistanceRule(CheckSettings settings, RoutingModel model) {
    this.settings = settings;
    this.model = model;
  }

  void graphChanged() {
    diameters.clear();
  }

  @Nullable Anomaly check(int[] hops, Sender sender) {
    for (int i = sender.firstForeignHop(hops);
        i + 1 < hops.length && !settings.locations().isEmpty();
        i++) {
      Anomaly anomaly = checkLink(hops[i], hops[i + 1], i + 2 == hops.length);
      if (anomaly != null) {
        return anomaly;
      }
    }
    return null;
  }

  private @Nullable Anomaly checkLink(int near, int far, boolean toOrigin) {
    if (model.graph().isCore(near) || model.graph().isCore(far) || model.areAdjacent(near, far)) {
      return null;
    }
    Location here = location(near);
    Location there = location(far);
    if (here == null
        || there == null
        || Math.max(here.radiusKm(), there.radiusKm()) > settings.coarsestKm()) {
      return null;
    }
    // Within one cluster, the diameter is at least this long.
    double shortest = here.kmTo(there) - here.radiusKm() - there.radiusKm();
    double allowed =
        shortest <= NEARBY_KM ? NEARBY_KM : Math.max(NEARBY_KM, diameter(near) + diameter(far));
    if (shortest <= allowed) {
      return null;
    }
    boolean likeForgedOrigin = toOrigin && !model.graph().givesTransit(near);
    return new Anomaly(
        AlertKind.DISTANCE,
        likeForgedOrigin ? Grade.HIGH : Grade.MEDIUM,
        Integer.toUnsignedLong(near),
        String.format(
            Locale.ROOT,
            "the new link from %s to %s spans at least %.0f km, where their clusters allow %.0f km",
            LeakRule.name(near),
            LeakRule.name(far),
            shortest,
            allowed));
  }

  private @Nullable Location location(int asn) {
    return settings.locations().get(Integer.toUnsignedLong(asn));
  }

  /** The most that two located members of the AS's cluster can be apart. */
  private double diameter(int asn) {
    if (diameters.containsKey(asn)) {
      return diameters.get(asn);
    }
    IntOpenHashSet members = model.graph().cluster(asn);
    Map<Location, Long> counts =
        members
            .intStream()
            .mapToObj(this::location)
            .filter(Objects::nonNull)
            .collect(Collectors.groupingBy(place -> place, Collectors.counting()));
    List<Location> places = List.copyOf(counts.keySet());
    double diameter = 0;
    for (int i = 0; i < places.size(); i++) {
      Location one = places.get(i);
      for (Location other :
          places.subList(counts.getOrDefault(one, 0L) > 1 ? i : i + 1, places.size())) {
        diameter = Math.max(diameter, one.kmTo(other) + one.radiusKm() + other.radiusKm());
      }
    }
    for (int member : members.toIntArray()) {
      diameters.put(member, diameter);
    }
    return diameter;
  }
}
