package org.pathproof.journal.json;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.Anomaly;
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

/** The edge at which records, paths and alerts become JSON. */
public final class Json {
  /** Writes a record's components in their order, with nulls; times and enums as their text. */
  public static final ObjectMapper MAPPER =
      new ObjectMapper()
          .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
          .registerModule(
              new SimpleModule().addSerializer(Instant.class, ToStringSerializer.instance));

  private Json() {}

  public static String write(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static @Nullable String text(@Nullable Object value) {
    return value == null ? null : value.toString();
  }

  public static @Nullable String time(@Nullable Long millis) {
    return millis == null ? null : Instant.ofEpochMilli(millis).toString();
  }

  public static @Nullable Double millis(@Nullable Duration duration) {
    return duration == null ? null : Math.round(duration.toNanos() / 1e3) / 1e3;
  }

  /** FRR reports the routes that it originates as coming from a peer 0.0.0.0. */
  public static String peerKind(Peer peer) {
    if (peer.type() == Peer.Type.LOC_RIB) {
      return "loc-rib";
    }
    return peer.address().isUnspecified() ? "self" : "neighbor";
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
            .put("inUse", path.inUse())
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
        .put("steeredSince", time(explained.steeredSince()))
        .put("steering", explained.steering());
    return json;
  }

  private static @Nullable Long attribute(long value) {
    return value == PathAttributes.ABSENT ? null : value;
  }
}
