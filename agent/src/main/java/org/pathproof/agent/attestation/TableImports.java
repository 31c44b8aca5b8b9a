package org.pathproof.agent.attestation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pathproof.attestation.rules.Imports;
import org.pathproof.model.Attestation;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;

/** A router's table, as the export rules see it. */
final class TableImports implements Imports {
  /** More new routes a second than this are a table that is still arriving. */
  private static final int FLOOD_ROUTES = 1_000;

  /** An aggregate is judged by this many of the entries under it. */
  private static final int MOST_PARTS = 20_000;

  private final RouterPolicy policy;
  private final long localAs;
  private final boolean expectsRpki;
  private final Function<Route, Attestation> attestation;
  private VrpSet vrps = VrpSet.EMPTY;
  private long additions;
  private long countedAt;
  private boolean flooded;

  TableImports(
      RouterPolicy policy,
      long localAs,
      boolean expectsRpki,
      Function<Route, Attestation> attestation) {
    this.policy = policy;
    this.localAs = localAs;
    this.expectsRpki = expectsRpki;
    this.attestation = attestation;
  }

  void setVrps(VrpSet current) {
    vrps = current;
  }

  void advance(long now) {
    if (now - countedAt >= 1_000) {
      flooded = policy.table().additions() - additions > FLOOD_ROUTES;
      additions = policy.table().additions();
      countedAt = now;
    }
  }

  List<Route> received(Prefix prefix) {
    return new Received(policy.table().at(prefix), localAs).pathsInAnyView();
  }

  @Override
  public List<Imports.Path> at(Prefix prefix) {
    return paths(received(prefix));
  }

  @Override
  public List<Imports.Path> within(Prefix prefix) {
    List<Route> parts = new ArrayList<>();
    var unused = policy.table().scan(prefix, prefix.lastWithin(), MOST_PARTS, parts::add);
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
            route ->
                new Imports.Path(route.attributes().asPath(), attestation.apply(route).status()))
        .toList();
  }

  @Override
  public int digest(Prefix prefix) {
    int digest = Boolean.hashCode(policy.isPaused());
    for (Route route : policy.table().at(prefix)) {
      if (route.view() != View.OUT_PRE && route.view() != View.OUT_POST) {
        digest =
            Objects.hash(
                digest,
                route.neighbor().peer(),
                route.view(),
                route.attributes(),
                policy.verdicts().state(route),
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
    return policy.isConnected()
        && policy.table().staleRoutes() == 0
        && !flooded
        && (!expectsRpki || vrps.size() > 0);
  }
}
