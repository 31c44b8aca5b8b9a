package org.pathproof.policy.exports;

import java.util.ArrayList;
import java.util.List;
import org.pathproof.model.Changes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.alerts.AlertChange;
import org.pathproof.policy.alerts.AttestedRoutes;
import org.pathproof.policy.settings.AttestationSettings;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.verdict.Verdicts;

/** The audits of one router's exports, one for each group of receivers. */
public final class ExportAudits {
  private static final long TICK_MILLIS = 200;

  private final TableImports imports;
  private final List<AuditedExports> groups = new ArrayList<>();
  private final Changes<AlertChange> changes = new Changes<>();

  public ExportAudits(
      AttestationSettings settings,
      long localAs,
      Rib rib,
      AttestedRoutes attested,
      Verdicts verdicts) {
    imports = new TableImports(rib, localAs, settings.expectsRpki(), attested, verdicts);
    for (AttestationSettings.Export export : settings.exports()) {
      groups.add(new AuditedExports(export, localAs, imports, settings.grace(), changes));
    }
  }

  /** By its place among the exports. */
  public AuditedExports group(int index) {
    return groups.get(index);
  }

  /** Takes each of the router's events, just before the table does. */
  public void reported(RouteEvent event, long now) {
    for (int i = 0; i < groups.size(); i++) {
      groups.get(i).reported(event, now);
    }
  }

  public void importsChanged(Prefix prefix, long now) {
    for (int i = 0; i < groups.size(); i++) {
      groups.get(i).audit().importsChanged(prefix, now);
    }
  }

  public void setVrps(VrpSet vrps) {
    imports.setVrps(vrps);
    groups.forEach(group -> group.audit().roasChanged());
  }

  /** Returns when to call again. */
  public long advance(boolean paused, long now) {
    imports.advance(paused, now);
    long due = groups.isEmpty() ? Long.MAX_VALUE : now + TICK_MILLIS;
    for (AuditedExports group : groups) {
      due = Math.min(due, group.advance(now));
    }
    return due;
  }

  public List<AlertChange> takeChanges() {
    return changes.take();
  }
}
