package org.pathproof.api.status;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.journal.json.Json;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.verdict.RecentProbes;

/** One of a router's sessions. {@code probes} is null until one has gone through it. */
public record PeerStatus(
    String router,
    String peer,
    long peerAs,
    String peerKind,
    String distinguisher,
    String state,
    @Nullable String downReason,
    @Nullable View checkedView,
    int routes,
    Map<View, Integer> views,
    Map<State, Integer> verdicts,
    @Nullable Probes probes) {
  /** The round trips are null if all failed. */
  public record Probes(
      int count, int failed, @Nullable Double medianMs, @Nullable Double p95Ms, Instant lastAt) {}

  public static PeerStatus of(String router, Reports.Session session) {
    RecentProbes.Summary probes = session.probes();
    return new PeerStatus(
        router,
        session.peer().address().toString(),
        session.asn(),
        Json.peerKind(session.peer()),
        session.peer().distinguisherText(),
        session.downReason() == null ? "up" : "down",
        session.downReason(),
        session.checkedView(),
        session.verdicts().values().stream().mapToInt(Integer::intValue).sum(),
        session.routes(),
        session.verdicts(),
        probes == null
            ? null
            : new Probes(
                probes.count(),
                probes.failed(),
                Json.millis(probes.median()),
                Json.millis(probes.p95()),
                Instant.ofEpochMilli(probes.lastAt())));
  }
}
