package org.pathproof.api.status;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.TracebackRole;
import org.pathproof.journal.Journal;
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
    Steering steering,
    long routes,
    Map<State, Integer> verdicts,
    Policy policy,
    List<RouterStatus> routers,
    List<String> alarms,
    List<String> problems,
    Prober prober,
    @JsonIgnoreProperties({"slurmReadAt", "problems"}) RpkiStatus rpki,
    IncidentTracker.Counts incidents,
    @JsonIgnoreProperties("alarms") Journal.@Nullable Status journal,
    @Nullable Map<String, TracebackRole> traceback) {
  public record Steering(int wanted, int confirmed, int stuck, int declined) {
    static Steering sum(List<RouterStatus> routers) {
      Steering sum = new Steering(0, 0, 0, 0);
      for (RouterStatus router : routers) {
        sum = sum.plus(router.steering());
      }
      return sum;
    }

    private Steering plus(RouterStatus.Steering more) {
      return new Steering(
          wanted + more.wanted(),
          confirmed + more.confirmed(),
          stuck + more.stuck(),
          declined + more.declined());
    }
  }

  public record Policy(String pending, String invalid) {}

  public record Prober(
      boolean enabled, String method, long sent, int inFlight, int queued, int egresses) {}
}
