package org.pathproof.journal.json;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Incident;
import org.pathproof.checks.learning.ModelSummary;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.Values;
import org.pathproof.model.Attestation;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.policy.feed.Feed;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.CheckReport;
import org.pathproof.policy.verdict.FinishedProbe;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.policy.verdict.RecentProbes;

/** Renders paths, sessions and incidents. */
public final class Json {
  public static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static @Nullable String text(@Nullable Object value) {
    return value == null ? null : value.toString();
  }

  public static @Nullable String time(@Nullable Long millis) {
    return millis == null ? null : Instant.ofEpochMilli(millis).toString();
  }

  private static @Nullable Double millis(@Nullable Duration duration) {
    return duration == null ? null : Math.round(duration.toNanos() / 1e3) / 1e3;
  }

  /** FRR reports the routes that it originates as coming from a peer 0.0.0.0. */
  public static String peerKind(Peer peer) {
    if (peer.type() == Peer.Type.LOC_RIB) {
      return "loc-rib";
    }
    return peer.address().isUnspecified() ? "self" : "neighbor";
  }

  public static ObjectNode counts(Map<?, Integer> counts) {
    ObjectNode json = object();
    counts.forEach((key, count) -> json.put(key.toString(), count));
    return json;
  }

  public static ObjectNode model(ModelSummary model) {
    Duration left = model.learningLeft();
    return object()
        .put("ases", model.ases())
        .put("links", model.links())
        .put("core", model.core())
        .put("owners", model.owners())
        .put("learning", left != null)
        .put("learningSecondsLeft", left == null ? 0 : left.toSeconds());
  }

  public static ObjectNode path(String router, PathReport path) {
    Route route = path.route();
    PathAttributes attributes = route.attributes();
    Peer peer = route.neighbor().peer();
    ObjectNode json =
        object()
            .put("router", router)
            .put("peer", peer.address().toString())
            .put("peerAs", route.neighbor().asn())
            .put("peerKind", peerKind(peer))
            .put("distinguisher", peer.distinguisherText())
            .put("view", route.view().toString())
            .put("prefix", route.prefix().toString())
            .put("pathId", Integer.toUnsignedLong(route.pathId()))
            .put("asPath", attributes.asPath().toString())
            .put("nextHop", text(attributes.nextHop()))
            .put("state", path.verdict().state().toString())
            .put("reason", path.verdict().reason())
            .put("stale", route.stale())
            .put("rov", path.findings().rov().toString())
            .put("aspa", path.findings().aspa().outcome().toString())
            .put("attestation", path.findings().attestation().status().toString());
    ArrayNode alerts = json.putArray("alerts");
    for (Alert alert : path.findings().alerts()) {
      anomaly(alerts.addObject(), alert.anomaly()).put("enforced", alert.enforced());
    }
    ArrayNode communities = json.putArray("communities");
    attributes
        .communities()
        .forEach(community -> communities.add((community >>> 16) + ":" + (community & 0xffff)));
    ArrayNode large = json.putArray("largeCommunities");
    attributes.largeCommunities().forEach(community -> large.add(community.toString()));
    CheckReport check = path.check();
    if (check != null) {
      json.put("source", check.request().source().toString())
          .put("validator", check.request().validator().toString())
          .put("since", time(check.since()))
          .put("rttMs", millis(check.roundTrip()));
    }
    return json;
  }

  /** An alert that is not about a received route. */
  public static ObjectNode evidence(String router, Alert alert) {
    return anomaly(
            object().put("router", router).put("prefix", alert.prefix().toString()),
            alert.anomaly())
        .put("asPath", alert.asPath().toString());
  }

  private static ObjectNode anomaly(ObjectNode json, Anomaly anomaly) {
    return json.put("kind", anomaly.kind().toString())
        .put("grade", anomaly.grade().toString())
        .put("suspect", anomaly.suspect())
        .put("detail", anomaly.detail());
  }

  public static ObjectNode explanation(RouterConfig router, Reports.Explanation explained) {
    ObjectNode json = path(router.name(), explained.path());
    CheckReport check = explained.path().check();
    PathAttributes attributes = explained.path().route().attributes();
    json.put("med", attribute(attributes.med()))
        .put("localPref", attribute(attributes.localPref()));
    json.put("aspaDetail", explained.path().findings().aspa().detail());
    Attestation attestation = explained.path().findings().attestation();
    if (!attestation.equals(Attestation.NOT_OFFERED)) {
      json.put("attestationDetail", attestation.detail());
    }
    ArrayNode probes = json.putArray("probes");
    if (check != null) {
      json.put("egress", check.egress().toString()).put("nextProbeAt", time(check.nextProbeAt()));
      for (FinishedProbe probe : check.probes()) {
        probes
            .addObject()
            .put("at", time(probe.at()))
            .put("outcome", Values.label(probe.result().outcome()).replace('_', '-'))
            .put("detail", probe.result().detail())
            .put("rttMs", millis(probe.result().roundTrip()));
      }
    }
    Feed.Told told = router.rtr() == null ? null : explained.told();
    json.putObject("told")
        .put("rtr", told == null ? null : told.state())
        .put(
            "why",
            told != null ? told.why() : router.rtr() == null ? "this router has no RTR feed" : null)
        .put("steered", explained.steered())
        .put("steering", explained.steering());
    return json;
  }

  private static @Nullable Long attribute(long value) {
    return value == PathAttributes.ABSENT ? null : value;
  }

  public static ObjectNode session(String router, Reports.Session session) {
    ObjectNode json =
        object()
            .put("router", router)
            .put("peer", session.peer().address().toString())
            .put("peerAs", session.asn())
            .put("peerKind", peerKind(session.peer()))
            .put("distinguisher", session.peer().distinguisherText())
            .put("state", session.downReason() == null ? "up" : "down")
            .put("downReason", session.downReason())
            .put("checkedView", text(session.checkedView()))
            .put("routes", session.verdicts().values().stream().mapToInt(Integer::intValue).sum());
    json.set("views", counts(session.routes()));
    json.set("verdicts", counts(session.verdicts()));
    json.set("probes", session.probes() == null ? null : probes(session.probes()));
    return json;
  }

  private static ObjectNode probes(RecentProbes.Summary probes) {
    return object()
        .put("count", probes.count())
        .put("failed", probes.failed())
        .put("medianMs", millis(probes.median()))
        .put("p95Ms", millis(probes.p95()))
        .put("lastAt", time(probes.lastAt()));
  }

  public static ObjectNode incident(Incident incident, Collection<String> routers) {
    ObjectNode json =
        object()
            .put("id", incident.id())
            .put("kind", incident.kind().toString())
            .put("suspect", incident.suspect())
            .put("grade", incident.grade().toString())
            .put("state", incident.closedAt() == null ? "open" : "closed")
            .put("title", incident.title())
            .put("detail", incident.detail())
            .put("openedAt", time(incident.openedAt()))
            .put("changedAt", time(incident.changedAt()))
            .put("closedAt", time(incident.closedAt()))
            .put("prefixes", incident.prefixes())
            .put("activeAlerts", incident.activeAlerts());
    ArrayNode examples = json.putArray("examples");
    incident.examples().forEach(prefix -> examples.add(prefix.toString()));
    routers.forEach(json.putArray("routers")::add);
    return json;
  }
}
