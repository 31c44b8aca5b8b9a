package org.pathproof.checks;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.pathproof.checks.alert.AlertKind;

/**
 * Which checks run, and with what.
 *
 * @param modes a check that is left out alerts
 * @param coarsestKm a location with a larger radius raises no alert
 */
public record CheckSettings(
    Map<AlertKind, CheckMode> modes,
    List<AllowRule> allowed,
    Map<Long, Location> locations,
    double coarsestKm) {
  public static final int DEFAULT_COARSEST_KM = 1000;
  public static final CheckSettings DEFAULTS =
      new CheckSettings(Map.of(), List.of(), Map.of(), DEFAULT_COARSEST_KM);

  public CheckMode mode(AlertKind check) {
    return modes.getOrDefault(check, CheckMode.ALERT);
  }

  public boolean enforcesAny() {
    return modes.containsValue(CheckMode.ENFORCE);
  }

  public CheckSettings located(Map<Long, Location> places) {
    return new CheckSettings(modes, allowed, places, coarsestKm);
  }

  public CheckSettings with(AlertKind check, CheckMode mode) {
    Map<AlertKind, CheckMode> changed = new EnumMap<>(AlertKind.class);
    changed.putAll(modes);
    changed.put(check, mode);
    return new CheckSettings(changed, allowed, locations, coarsestKm);
  }
}
