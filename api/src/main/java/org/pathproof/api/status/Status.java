package org.pathproof.api.status;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.TracebackRole;
import org.pathproof.journal.incidents.IncidentTracker;
import org.pathproof.model.State;
import org.pathproof.rpki.sources.RpkiStatus;

/** Counts, and whatever is wrong with how to mend it. A part that is off is null. */
public record Status(
    String version,
    Instant startedAt,
    Instant configuredAt,
    String tokenFile,
    boolean paused,
    long steered,
    long routes,
    Map<State, Integer> verdicts,
    Policy policy,
    List<RouterStatus> routers,
    List<String> alarms,
    List<String> problems,
    Prober prober,
    Rpki rpki,
    IncidentTracker.Counts incidents,
    @Nullable Journal journal,
    @Nullable Map<String, TracebackRole> traceback) {
  public record Policy(String pending, String invalid) {}

  public record Prober(
      boolean enabled, String method, long sent, int inFlight, int queued, int egresses) {}

  public record Rpki(
      boolean ready,
      int vrps,
      int aspas,
      int routerKeys,
      int rpvs,
      @Nullable Instant validatedAt,
      List<RpkiStatus.Source> sources) {}

  public record Journal(long bytes, int queued, long dropped) {}
}
