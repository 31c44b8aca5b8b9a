package org.pathproof.agent.attestation;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.Values;
import org.pathproof.agent.json.Json;
import org.pathproof.attestation.net.AttestationClient;
import org.pathproof.attestation.net.AttestationServer;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.model.Family;

/** Attestation's part of {@code status}. Make it on the policy's thread. */
public record AttestationReport(ObjectNode json, List<String> problems) {
  static AttestationReport of(
      @Nullable AttestationServer server, List<Outlet> outlets, List<Inlet> inlets) {
    AttestationReport report = new AttestationReport(Json.object(), new ArrayList<>());
    report.json.set("signing", server == null ? null : signing(server.status()));
    ArrayNode exports = report.json.putArray("exports");
    outlets.forEach(outlet -> report.add(outlet, exports.addObject()));
    ArrayNode fetches = report.json.putArray("fetch");
    inlets.forEach(inlet -> report.add(inlet, fetches.addObject()));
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

  private void add(Outlet outlet, ObjectNode item) {
    outlet.config.to().forEach(item.putArray("to")::add);
    item.put("passed", outlet.audit.ledger().size())
        .put("violations", outlet.audit.violations())
        .put("complete", outlet.audit.ledger().isComplete());
    BgpSession session = outlet.session;
    String subject = "the exports to " + outlet.receivers() + " are unknown: ";
    if (session != null && !session.status().state().equals("established")) {
      problems.add(
          subject
              + "no "
              + requireNonNull(outlet.config.session()).bgp()
              + "; apply 'pathproof router-config'");
    } else if (session == null && !outlet.audit.hasSessions()) {
      problems.add(
          subject
              + "BMP brings no post-policy Adj-RIB-Out; FRR and BIRD have none, so give those"
              + " exports a 'bgp' session");
    }
  }

  private void add(Inlet inlet, ObjectNode item) {
    AttestationClient client = inlet.client;
    AttestationClient.Status status =
        client == null ? new AttestationClient.Status("not yet connected", 0, 0) : client.status();
    long completeAt = inlet.vouchers.completeAt();
    String from = Values.format(inlet.config.from());
    item.put("asn", inlet.config.asn())
        .put("from", from)
        .put("problem", status.problem())
        .put("complete", completeAt != 0)
        .put("confirmedAt", completeAt == 0 ? null : Json.time(completeAt))
        .put("prefixes", inlet.vouchers.size())
        .put("forged", inlet.verifier.forged())
        .put("batches", status.batches())
        .put("dropped", status.dropped());
    if (status.problem() != null) {
      problems.add(
          "no attestations from AS" + inlet.config.asn() + " at " + from + ": " + status.problem());
    } else if (!inlet.verifier.distrusted().isEmpty()) {
      problems.add(
          "the agent of AS"
              + inlet.config.asn()
              + " vouches for under half of its "
              + inlet.verifier.distrusted().stream()
                  .map(Family::toString)
                  .collect(Collectors.joining(" and "))
              + " routes, so none of those is called forged; its export"
              + " session may have another policy than ours");
    }
  }
}
