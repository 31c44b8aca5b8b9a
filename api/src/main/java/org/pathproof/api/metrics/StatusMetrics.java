package org.pathproof.api.metrics;

import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.AttestationReport;
import org.pathproof.api.status.PeerStatus;
import org.pathproof.api.status.RouterStatus;
import org.pathproof.api.status.RouterStatus.Refresh;
import org.pathproof.api.status.RouterStatus.Rtr;
import org.pathproof.api.status.Status;
import org.pathproof.bgp.speaker.SessionStatus;
import org.pathproof.bmp.BmpStats;
import org.pathproof.journal.Journal;
import org.pathproof.model.State;

/** The metrics that are fields of {@code status} and {@code peers}. */
final class StatusMetrics {
  private StatusMetrics() {}

  static void write(Exposition out, Reading reading) {
    Status status = reading.status();
    Status.Prober prober = status.prober();
    Journal.Status journal = status.journal();
    out.add("pathproof_alarms", "Alarms in the status.", status.alarms().size());
    out.add("pathproof_problems", "Problems in the status.", status.problems().size());
    out.add("pathproof_incidents_open", "Open incidents.", status.incidents().open());
    out.add(
        "pathproof_incidents_unacknowledged",
        "Open incidents that nobody has acknowledged.",
        status.incidents().unacknowledged());
    out.add("pathproof_probe_attempts_total", "Attempts that the prober has sent.", prober.sent());
    out.add(
        "pathproof_probes_in_flight", "Probes that have started and not ended.", prober.inFlight());
    out.add("pathproof_egresses", "Egresses installed in the kernel.", prober.egresses());
    out.add("pathproof_journal_bytes", "The size of the journal.", journal, Journal.Status::bytes);
    out.add(
        "pathproof_journal_dropped_total",
        "Changes that the journal has lost.",
        journal,
        Journal.Status::dropped);
    LiveMetrics.queue(out, "probes", prober.queued());
    LiveMetrics.queue(out, "journal", journal == null ? null : journal.queued());
    traceback(out, null);
    if (status.traceback() != null) {
      status
          .traceback()
          .forEach(
              (name, role) ->
                  role.counts()
                      .forEach(
                          (fate, count) -> traceback(out.with("role", name, "fate", fate), count)));
    }
    for (RouterStatus router : status.routers()) {
      router(out.with("router", router.name()), router);
      connections(out.with("router", router.name()), router);
      if (router.attestation() != null) {
        for (AttestationReport.Fetch fetch : router.attestation().fetch()) {
          long at = fetch.confirmedAt() == null ? 0 : fetch.confirmedAt().toEpochMilli();
          LiveMetrics.age(out, "attestations", router.name() + "/AS" + fetch.asn(), at);
        }
      }
    }
    reading.neighbors().forEach(peer -> neighbor(out, peer));
  }

  private static void traceback(Exposition out, @Nullable Long count) {
    out.add(
        "pathproof_traceback_packets_total",
        "What became of traceback's samples and messages.",
        count);
  }

  private static void router(Exposition out, RouterStatus router) {
    out.add(
        "pathproof_router_connected",
        "Whether the router is reporting its routes.",
        router.connected());
    out.add(
        "pathproof_stale_paths",
        "Paths not resent since the connection was lost.",
        router.staleRoutes());
    out.add("pathproof_steered_prefixes", "Prefixes that were seen to move.", router.steered());
    out.add(
        "pathproof_steering_wanted_prefixes",
        "Prefixes with a cause to move.",
        router.steering().wanted());
    out.add(
        "pathproof_steering_stuck_prefixes",
        "Prefixes whose move has not happened despite retries.",
        router.steering().stuck());
    out.add(
        "pathproof_steering_declined_prefixes",
        "Prefixes that stay on a bad path because their move was declined.",
        router.steering().declined());
    out.add(
        "pathproof_steering_retries_total",
        "Moves that were not seen to happen, and were tried again.",
        router.steering().retries());
    out.add("pathproof_overrides", "Verdicts that the operator overrides.", router.overrides());
    out.add("pathproof_standing_alerts", "Alerts of the checks that stand.", router.alerts());
    out.add(
        "pathproof_learning",
        "Whether the checks are in their first learning period.",
        router.model().learning());
    byVerdict(out, "pathproof_paths", "Paths in the checked view, by verdict.", router.verdicts());
  }

  private static void connections(Exposition out, RouterStatus router) {
    BmpStats bmp = router.bmp();
    out.add(
        "pathproof_bmp_connections_total", "BMP connections accepted.", bmp, BmpStats::connections);
    out.add("pathproof_bmp_messages_total", "BMP messages received.", bmp, BmpStats::messages);
    out.add(
        "pathproof_bmp_bad_messages_total",
        "BMP messages dropped, whole or in part.",
        bmp,
        BmpStats::badMessages);

    SessionStatus bgp = router.bgp();
    out.add(
        "pathproof_bgp_established",
        "Whether the agent's BGP session with the router is up.",
        bgp,
        session -> session.state().equals("established") ? 1 : 0);
    out.add(
        "pathproof_bgp_updates_sent_total",
        "UPDATEs sent to the router.",
        bgp,
        SessionStatus::updatesSent);
    out.add(
        "pathproof_bgp_updates_received_total",
        "UPDATEs received from the router.",
        bgp,
        SessionStatus::updatesReceived);
    LiveMetrics.queue(out, "bgp", bgp == null ? null : bgp.queued());

    Refresh refresh = router.refresh();
    out.add("pathproof_refresh_runs_total", "Runs of the refresh command.", refresh, Refresh::runs);
    out.add(
        "pathproof_refresh_failures_total",
        "Failures of the refresh command.",
        refresh,
        Refresh::failures);
    LiveMetrics.queue(out, "refresh", refresh == null ? null : refresh.waiting());

    Rtr rtr = router.rtr();
    out.add(
        "pathproof_rtr_clients",
        "The router's connections to its feed.",
        rtr,
        feed -> feed.clients().size());
    out.add("pathproof_rtr_records", "Records in the router's feed.", rtr, Rtr::records);
    LiveMetrics.queue(out, "rtr", rtr == null ? null : rtr.queued());
  }

  private static void neighbor(Exposition all, PeerStatus peer) {
    Exposition out =
        all.with("router", peer.router(), "neighbor", peer.peer())
            .with("asn", String.valueOf(peer.peerAs()), "distinguisher", peer.distinguisher());
    PeerStatus.Probes probes = peer.probes();
    out.add(
        "pathproof_neighbor_up",
        "Whether the router's session with the neighbour is up.",
        peer.downReason() == null);
    byVerdict(
        out, "pathproof_neighbor_paths", "The neighbour's paths, by verdict.", peer.verdicts());
    out.add(
        "pathproof_neighbor_rtt_median_seconds",
        "The median round trip of the neighbour's latest probes.",
        probes == null ? null : seconds(probes.medianMs()));
    out.add(
        "pathproof_neighbor_rtt_p95_seconds",
        "The 95th percentile of the same.",
        probes == null ? null : seconds(probes.p95Ms()));
    out.add(
        "pathproof_neighbor_probe_failure_ratio",
        "The share of the neighbour's latest probes that failed.",
        probes == null ? null : (double) probes.failed() / probes.count());
  }

  private static void byVerdict(
      Exposition out, String name, String help, Map<State, Integer> paths) {
    paths.forEach((state, count) -> out.with("state", state.toString()).add(name, help, count));
  }

  private static @Nullable BigDecimal seconds(@Nullable Double millis) {
    return millis == null ? null : BigDecimal.valueOf(millis).movePointLeft(3);
  }
}
