package org.pathproof.agent;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.Verifier;
import org.pathproof.attestation.net.AttestationClient;
import org.pathproof.attestation.net.AttestationServer;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.config.AttestationConfig;
import org.pathproof.config.Values;
import org.pathproof.journal.json.Json;
import org.pathproof.model.Family;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.exports.AuditedExports;

/** Attestation's part of {@code status}. Make it on the policy's thread. */
public record AttestationReport(ObjectNode json, List<String> problems) {
  static AttestationReport of(
      AttestationConfig config,
      @Nullable AttestationServer server,
      Map<Integer, BgpSession> sessions,
      List<NeighborAgent> neighbors,
      RouterPolicy policy) {
    AttestationReport report = new AttestationReport(Json.object(), new ArrayList<>());
    report.json.set("signing", server == null ? null : signing(server.status()));
    ArrayNode exports = report.json.putArray("exports");
    for (int i = 0; i < config.exports().size(); i++) {
      report.add(
          config.exports().get(i), policy.exports().group(i), sessions.get(i), exports.addObject());
    }
    ArrayNode fetches = report.json.putArray("fetch");
    for (int i = 0; i < neighbors.size(); i++) {
      report.add(neighbors.get(i), policy.attested().verifier(i), fetches.addObject());
    }
    return report;
  }

  private static ObjectNode signing(AttestationServer.Status server) {
    return Json.object()
        .put("connections", server.connections())
        .put("batches", server.batches())
        .put("dropped", server.dropped())
        .put("refused", server.refused())
        .put("lastError", server.lastError());
  }

  private void add(
      AttestationConfig.Export config,
      AuditedExports group,
      @Nullable BgpSession session,
      ObjectNode item) {
    config.to().forEach(item.putArray("to")::add);
    item.put("passed", group.audit().ledger().size())
        .put("violations", group.audit().violations())
        .put("complete", group.audit().ledger().isComplete());

    String subject = "the exports to " + group.receivers() + " are unknown: ";
    if (session != null && !session.status().state().equals("established")) {
      problems.add(
          subject
              + "no "
              + requireNonNull(config.session()).bgp()
              + "; apply 'pathproof router-config'");
    } else if (session == null && !group.audit().hasSessions()) {
      problems.add(
          subject
              + "BMP brings no post-policy Adj-RIB-Out; FRR and BIRD have none, so give those"
              + " exports a 'bgp' session");
    }
  }

  private void add(NeighborAgent neighbor, Verifier verifier, ObjectNode item) {
    AttestationClient client = neighbor.client;
    AttestationClient.Status status =
        client == null ? new AttestationClient.Status("not yet connected", 0, 0) : client.status();
    long completeAt = neighbor.vouchers.completeAt();
    String from = Values.format(neighbor.config.from());
    item.put("asn", neighbor.config.asn())
        .put("from", from)
        .put("problem", status.problem())
        .put("complete", completeAt != 0)
        .put("confirmedAt", completeAt == 0 ? null : Json.time(completeAt))
        .put("prefixes", neighbor.vouchers.size())
        .put("forged", verifier.forged())
        .put("batches", status.batches())
        .put("dropped", status.dropped());
    if (status.problem() != null) {
      problems.add(
          "no attestations from AS"
              + neighbor.config.asn()
              + " at "
              + from
              + ": "
              + status.problem());
    } else if (!verifier.distrusted().isEmpty()) {
      problems.add(
          "the agent of AS"
              + neighbor.config.asn()
              + " vouches for under half of its "
              + verifier.distrusted().stream()
                  .map(Family::toString)
                  .collect(Collectors.joining(" and "))
              + " routes, so none of those is called forged; its export"
              + " session may have another policy than ours");
    }
  }
}
