package org.pathproof.agent;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.Ledger;
import org.pathproof.attestation.Verifier;
import org.pathproof.attestation.net.AttestationClient;
import org.pathproof.attestation.net.AttestationServer;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.config.AttestationConfig;
import org.pathproof.config.Values;
import org.pathproof.model.Family;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.exports.AuditedExports;

/** Attestation's part of {@code status}. Make it on the policy's thread. */
public record AttestationReport(
    AttestationServer.@Nullable Status signing,
    List<Exports> exports,
    List<Fetch> fetch,
    @JsonIgnore List<String> problems) {
  public record Exports(List<Long> to, int passed, int violations, boolean complete) {}

  public record Fetch(
      long asn,
      String from,
      @Nullable String problem,
      boolean complete,
      @Nullable Instant confirmedAt,
      int prefixes,
      int forged,
      long batches,
      long dropped) {}

  static AttestationReport of(
      AttestationConfig config,
      @Nullable AttestationServer server,
      Map<Integer, BgpSession> sessions,
      List<NeighborAgent> neighbors,
      RouterPolicy policy) {
    AttestationReport report =
        new AttestationReport(
            server == null ? null : server.status(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>());
    for (int i = 0; i < config.exports().size(); i++) {
      report.add(config.exports().get(i), policy.exports().group(i), sessions.get(i));
    }
    for (int i = 0; i < neighbors.size(); i++) {
      report.add(neighbors.get(i), policy.attested().verifier(i));
    }
    return report;
  }

  private void add(
      AttestationConfig.Export config, AuditedExports group, @Nullable BgpSession session) {
    Ledger ledger = group.audit().ledger();
    exports.add(
        new Exports(
            List.copyOf(config.to()),
            ledger.size(),
            group.audit().violations(),
            ledger.isComplete()));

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

  private void add(NeighborAgent neighbor, Verifier verifier) {
    AttestationClient client = neighbor.client;
    AttestationClient.Status status =
        client == null ? new AttestationClient.Status("not yet connected", 0, 0) : client.status();
    long completeAt = neighbor.vouchers.completeAt();
    String from = Values.format(neighbor.config.from());
    fetch.add(
        new Fetch(
            neighbor.config.asn(),
            from,
            status.problem(),
            completeAt != 0,
            completeAt == 0 ? null : Instant.ofEpochMilli(completeAt),
            neighbor.vouchers.size(),
            verifier.forged(),
            status.batches(),
            status.dropped()));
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
