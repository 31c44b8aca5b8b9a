package org.pathproof.journal.incidents;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.pathproof.checks.alert.Alert;
import org.pathproof.model.Prefix;
import org.pathproof.model.PrefixTrie;

/**
 * A router's standing alerts that are not about a received route: those of traceback and of the
 * export rules. Any thread may use it.
 */
public final class StandingAlerts {
  private final String router;
  private final IncidentTracker incidents;
  private final PrefixTrie<Set<Alert>> standing = new PrefixTrie<>();

  public StandingAlerts(String router, IncidentTracker incidents) {
    this.router = router;
    this.incidents = incidents;
  }

  /** Does nothing if it stands already. The caller limits how many do. */
  public synchronized void raise(Alert alert) {
    Set<Alert> alerts =
        Objects.requireNonNullElseGet(standing.get(alert.prefix()), LinkedHashSet::new);
    standing.put(alert.prefix(), alerts);
    if (alerts.add(alert)) {
      incidents.raised(router, alert);
    }
  }

  public synchronized void clear(Alert alert) {
    Set<Alert> alerts = standing.get(alert.prefix());
    if (alerts != null && alerts.remove(alert)) {
      incidents.cleared(router, alert);
      if (alerts.isEmpty()) {
        standing.remove(alert.prefix());
      }
    }
  }

  /** Those on a prefix and on the prefixes that cover it. */
  public synchronized List<Alert> covering(Prefix prefix) {
    return standing.covering(prefix).stream().flatMap(Set::stream).toList();
  }
}
