package org.pathproof.policy.exports;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.pathproof.attestation.rules.Imports;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.alerts.AttestedRoutes;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.Verdicts;

/** A router's table, as the export rules see it. */
final class TableImports implements Imports {
  /** More new routes a second than this are a table that is still arriving. */
  private static final int FLOOD_ROUTES = 1_000;

  /** An aggregate is judged by this many of the entries under it. */
  private static final int MOST_PARTS = 20_000;

  private final Rib rib;
  private final Verdicts verdicts;
  private final long localAs;
  private final boolean expectsRpki;
  private final AttestedRoutes attested;
  private boolean paused;
  private VrpSet vrps = VrpSet.EMPTY;
  private long additions;
  private long countedAt;
  private boolean flooded;

  TableImports(
      Rib rib, long localAs, boolean expectsRpki, AttestedRoutes attested, Verdicts verdicts) {
    this.rib = rib;
    this.localAs = localAs;
    this.expectsRpki = expectsRpki;
    this.attested = attested;
    this.verdicts = verdicts;
  }

  void setVrps(VrpSet current) {
    vrps = current;
  }

  void advance(boolean nowPaused, long now) {
    paused = nowPaused;
    if (now - countedAt >= 1_000) {
      flooded = rib.table().additions() - additions > FLOOD_ROUTES;
      additions = rib.table().additions();
      countedAt = now;
    }
  }

  @Override
  public List<Imports.Path> at(Prefix prefix) {
    return paths(new Received(rib.table().at(prefix), localAs).pathsInAnyView());
  }

  @Override
  public List<Imports.Path> within(Prefix prefix) {
    List<Route> parts = new ArrayList<>();
    var unused = rib.table().scan(prefix, prefix.lastWithin(), MOST_PARTS, parts::add);
    parts.removeIf(route -> route.prefix().equals(prefix));
    // Prefix by prefix, since a route's copy in another view is searched for.
    return paths(
        parts.stream()
            .collect(Collectors.groupingBy(Route::prefix, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMap(routes -> new Received(routes, localAs).pathsInAnyView().stream())
            .toList());
  }

  private List<Imports.Path> paths(List<Route> routes) {
    return routes.stream()
        .map(
            route -> new Imports.Path(route.attributes().asPath(), attested.status(route).status()))
        .toList();
  }

  @Override
  public int digest(Prefix prefix) {
    int digest = Boolean.hashCode(paused);
    for (Route route : rib.table().at(prefix)) {
      if (route.view() != View.OUT_PRE && route.view() != View.OUT_POST) {
        digest =
            Objects.hash(
                digest,
                route.neighbor().peer(),
                route.view(),
                route.attributes(),
                verdicts.state(route),
                vrps.validity(prefix, route.attributes().asPath().origin(localAs)));
      }
    }
    return digest;
  }

  @Override
  public boolean hasRoa(Prefix prefix) {
    return vrps.validity(prefix, localAs) == OriginValidity.VALID;
  }

  @Override
  public boolean isSettled() {
    return rib.connected()
        && rib.table().staleRoutes() == 0
        && !flooded
        && (!expectsRpki || vrps.size() > 0);
  }
}
