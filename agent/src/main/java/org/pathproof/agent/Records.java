package org.pathproof.agent;

import org.pathproof.config.Config;
import org.pathproof.journal.Journal;
import org.pathproof.journal.incidents.IncidentTracker;
import org.pathproof.journal.incidents.Notifier;
import org.pathproof.model.AgentClock;

/** Where the alerts and snapshots of all routers go. */
public record Records(Journal journal, Notifier notifier, IncidentTracker incidents) {
  /**
   * They take what they are given at once, but touch no file before {@link IncidentTracker#start}.
   */
  static Records of(Config config, Parts parts) {
    Journal journal = parts.own(new Journal(config.journal(), AgentClock::now));
    Notifier notifier =
        parts.own(new Notifier(config.alerts(), journal, () -> parts.eventLoops("syslog", 1)));
    return new Records(
        journal,
        notifier,
        parts.own(new IncidentTracker(config.alerts(), journal, notifier, AgentClock::now)));
  }
}
