package org.pathproof.agent.runtime;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.pathproof.agent.alerts.IncidentDesk;
import org.pathproof.model.Prefix;
import org.pathproof.model.PrefixTrie;
import org.pathproof.policy.alert.Alert;

/**
 * A router's standing alerts that are not about a received route, and so are not its policy's:
 * those of traceback and of the export rules. Any thread may use it.
 */
public final class AlertBoard {
  private final String router;
  private final IncidentDesk desk;
  private final PrefixTrie<Set<Alert>> standing = new PrefixTrie<>();

  AlertBoard(String router, IncidentDesk desk) {
    this.router = router;
    this.desk = desk;
  }

  /** Does nothing if it stands already. The caller limits how many do. */
  public synchronized void raise(Alert alert) {
    Set<Alert> alerts =
        Objects.requireNonNullElseGet(standing.get(alert.prefix()), LinkedHashSet::new);
    standing.put(alert.prefix(), alerts);
    if (alerts.add(alert)) {
      desk.raised(router, alert);
    }
  }

  public synchronized void clear(Alert alert) {
    Set<Alert> alerts = standing.get(alert.prefix());
    if (alerts != null && alerts.remove(alert)) {
      desk.cleared(router, alert);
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
