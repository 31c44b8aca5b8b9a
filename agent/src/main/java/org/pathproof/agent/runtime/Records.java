package org.pathproof.agent.runtime;

import org.pathproof.agent.alerts.IncidentDesk;
import org.pathproof.agent.alerts.Notifier;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.journal.Journal;

/** Where the alerts and snapshots of all routers go. */
public record Records(Journal journal, Notifier notifier, IncidentDesk incidents) {
  /** They take what they are given at once, but touch no file before {@link IncidentDesk#start}. */
  static Records of(Config config, Parts parts) {
    Journal journal = parts.own(new Journal(config.journal(), AgentClock::now));
    Notifier notifier =
        parts.own(new Notifier(config.alerts(), journal, () -> parts.eventLoops("syslog", 1)));
    return new Records(
        journal,
        notifier,
        parts.own(new IncidentDesk(config.alerts(), journal, notifier, AgentClock::now)));
  }
}
