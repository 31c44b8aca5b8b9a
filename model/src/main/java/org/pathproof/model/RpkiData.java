package org.pathproof.model;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the RPKI says, as RTR can carry it. {@code aspas} are by customer. */
public record RpkiData(VrpSet vrps, Map<Long, Aspa> aspas, Set<RouterKey> routerKeys) {
  public static final RpkiData EMPTY = new RpkiData(VrpSet.EMPTY, Map.of(), Set.of());

  public RpkiData {
    // Most lookups miss, which costs a HashMap far less than the map of Map.copyOf.
    aspas = Collections.unmodifiableMap(new HashMap<>(aspas));
    routerKeys = Set.copyOf(routerKeys);
  }

  public static RpkiData of(
      Collection<Vrp> vrps, Collection<Aspa> aspas, Collection<RouterKey> routerKeys) {
    return new RpkiData(VrpSet.of(vrps), byCustomer(aspas.stream()), Set.copyOf(routerKeys));
  }

  private static Map<Long, Aspa> byCustomer(Stream<Aspa> aspas) {
    return aspas.collect(Collectors.toMap(Aspa::customer, aspa -> aspa, Aspa::merge));
  }

  public RpkiData union(RpkiData other) {
    return new RpkiData(
        vrps.size() == 0
            ? other.vrps
            : other.vrps.size() == 0 ? vrps : vrps.with(other.vrps.stream().toList(), Set.of()),
        byCustomer(Stream.concat(aspas.values().stream(), other.aspas.values().stream())),
        Stream.concat(routerKeys.stream(), other.routerKeys.stream()).collect(Collectors.toSet()));
  }
}
