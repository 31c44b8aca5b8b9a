package org.pathproof.api.metrics;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The metrics that are fields of {@code status} and {@code peers}. */
final class StatusMetrics {
  /** A name that ends in {@code _total} is a counter. */
  private record Field(String pointer, String name, String help) {
    void write(Exposition out, JsonNode from, String... labels) {
      String full = "pathproof_" + name;
      Exposition.Family family =
          name.endsWith("_total") ? out.counter(full, help) : out.gauge(full, help);
      JsonNode value = from.at(pointer);
      if (value.isArray()) {
        family.add(value.size(), labels);
      } else {
        family.add(value, labels);
      }
    }
  }

  private static final List<Field> OF_AGENT =
      List.of(
          new Field("/alarms", "alarms", "Alarms in the status."),
          new Field("/problems", "problems", "Problems in the status."),
          new Field("/incidents/open", "incidents_open", "Open incidents."),
          new Field(
              "/incidents/unacknowledged",
              "incidents_unacknowledged",
              "Open incidents that nobody has acknowledged."),
          new Field("/prober/sent", "probe_attempts_total", "Attempts that the prober has sent."),
          new Field(
              "/prober/inFlight", "probes_in_flight", "Probes that have started and not ended."),
          new Field("/prober/egresses", "egresses", "Egresses installed in the kernel."),
          new Field("/journal/bytes", "journal_bytes", "The size of the journal."),
          new Field(
              "/journal/dropped", "journal_dropped_total", "Changes that the journal has lost."));

  private static final List<Field> OF_ROUTER =
      List.of(
          new Field(
              "/connected", "router_connected", "Whether the router is reporting its routes."),
          new Field(
              "/staleRoutes", "stale_paths", "Paths not resent since the connection was lost."),
          new Field("/steered", "steered_prefixes", "Prefixes that are steered."),
          new Field("/overrides", "overrides", "Verdicts pinned by the operator."),
          new Field("/alerts", "standing_alerts", "Alerts of the checks that stand."),
          new Field(
              "/model/learning",
              "learning",
              "Whether the checks are in their first learning period."),
          new Field("/bmp/connections", "bmp_connections_total", "BMP connections accepted."),
          new Field("/bmp/messages", "bmp_messages_total", "BMP messages received."),
          new Field(
              "/bmp/badMessages",
              "bmp_bad_messages_total",
              "BMP messages dropped, whole or in part."),
          new Field("/bgp/updatesSent", "bgp_updates_sent_total", "UPDATEs sent to the router."),
          new Field(
              "/bgp/updatesReceived",
              "bgp_updates_received_total",
              "UPDATEs received from the router."),
          new Field("/refresh/runs", "refresh_runs_total", "Runs of the refresh command."),
          new Field(
              "/refresh/failures", "refresh_failures_total", "Failures of the refresh command."),
          new Field("/rtr/clients", "rtr_clients", "The router's connections to its feed."),
          new Field("/rtr/records", "rtr_records", "Records in the router's feed."));

  private StatusMetrics() {}

  static void write(Exposition out, Reading reading) {
    JsonNode status = reading.status();
    OF_AGENT.forEach(field -> field.write(out, status));
    LiveMetrics.queues(out).add(status.at("/prober/queued"), "queue", "probes");
    LiveMetrics.queues(out).add(status.at("/journal/queued"), "queue", "journal");
    Exposition.Family traceback =
        out.counter(
            "pathproof_traceback_packets_total",
            "What became of traceback's samples and messages.");
    status
        .path("traceback")
        .forEachEntry(
            (role, json) ->
                json.path("counts")
                    .forEachEntry(
                        (fate, count) -> traceback.add(count, "role", role, "fate", fate)));
    status.path("routers").forEach(router -> router(out, router));
    neighbors(out, reading.neighbors());
  }

  private static void router(Exposition out, JsonNode router) {
    String name = router.path("name").asText();
    OF_ROUTER.forEach(field -> field.write(out, router, "router", name));
    router
        .path("verdicts")
        .forEachEntry(
            (state, count) ->
                out.gauge("pathproof_paths", "Paths in the checked view, by verdict.")
                    .add(count, "router", name, "state", state));
    Exposition.Family established =
        out.gauge(
            "pathproof_bgp_established", "Whether the agent's BGP session with the router is up.");
    if (router.hasNonNull("bgp")) {
      established.add(router.at("/bgp/state").asText().equals("established"), "router", name);
    }
    LiveMetrics.queues(out).add(router.at("/rtr/queued"), "queue", "rtr", "router", name);
    LiveMetrics.queues(out).add(router.at("/bgp/queued"), "queue", "bgp", "router", name);
    LiveMetrics.queues(out).add(router.at("/refresh/waiting"), "queue", "refresh", "router", name);
    for (JsonNode fetch : router.at("/attestation/fetch")) {
      if (fetch.hasNonNull("confirmedAt")) {
        LiveMetrics.age(
            out,
            "attestations",
            name + "/AS" + fetch.path("asn").asText(),
            Instant.parse(fetch.path("confirmedAt").asText()).toEpochMilli());
      }
    }
  }

  private static void neighbors(Exposition out, List<JsonNode> neighbors) {
    Exposition.Family up =
        out.gauge(
            "pathproof_neighbor_up", "Whether the router's session with the neighbour is up.");
    Exposition.Family paths =
        out.gauge("pathproof_neighbor_paths", "The neighbour's paths, by verdict.");
    Exposition.Family median =
        out.gauge(
            "pathproof_neighbor_rtt_median_seconds",
            "The median round trip of the neighbour's latest probes.");
    Exposition.Family p95 =
        out.gauge("pathproof_neighbor_rtt_p95_seconds", "The 95th percentile of the same.");
    Exposition.Family failed =
        out.gauge(
            "pathproof_neighbor_probe_failure_ratio",
            "The share of the neighbour's latest probes that failed.");
    for (JsonNode peer : neighbors) {
      up.add(peer.path("state").asText().equals("up"), labels(peer));
      peer.path("verdicts")
          .forEachEntry((state, count) -> paths.add(count, labels(peer, "state", state)));
      JsonNode probes = peer.path("probes");
      if (probes.isObject()) {
        failed.add(
            probes.path("failed").asDouble() / probes.path("count").asDouble(), labels(peer));
      }
      if (probes.hasNonNull("medianMs")) {
        median.add(seconds(probes.path("medianMs")), labels(peer));
        p95.add(seconds(probes.path("p95Ms")), labels(peer));
      }
    }
  }

  private static double seconds(JsonNode millis) {
    return millis.decimalValue().movePointLeft(3).doubleValue();
  }

  private static String[] labels(JsonNode peer, String... more) {
    return Stream.concat(
            Stream.of(
                "router",
                peer.path("router").asText(),
                "neighbor",
                peer.path("peer").asText(),
                "asn",
                peer.path("peerAs").asText(),
                "distinguisher",
                peer.path("distinguisher").asText()),
            Stream.of(more))
        .toArray(String[]::new);
  }
}
