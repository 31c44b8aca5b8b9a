package org.pathproof.agent;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.Ledger;
import org.pathproof.attestation.net.AttestationServer;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.bgp.speaker.BgpSpeaker;
import org.pathproof.config.AttestationConfig;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.AgentClock;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.exports.AuditedExports;
import org.pathproof.policy.exports.ExportAudits;
import org.pathproof.policy.settings.AttestationSettings;

/** The sessions and connections for one router's part in attestation. It may have none. */
final class AttestationLinks implements AutoCloseable {
  private static final int PREFIXES_PER_TURN = 1_024;

  private final RouterConfig router;
  private final AttestationConfig config;
  private final PolicyLoop loop;
  private final List<NeighborAgent> neighbors;

  /** By their place among the exports. */
  private final Map<Integer, BgpSession> sessions = new ConcurrentHashMap<>();

  private volatile @Nullable AttestationServer server;

  AttestationLinks(RouterConfig router, PolicyLoop loop) {
    this.router = router;
    this.loop = loop;
    config = router.attestation();
    neighbors =
        config.fetches().stream()
            .map(fetch -> new NeighborAgent(fetch, prefixes -> vouchersChanged(loop, prefixes)))
            .toList();
  }

  AttestationSettings settings(boolean expectsRpki) {
    return new AttestationSettings(
        config.grace(),
        expectsRpki,
        config.exports().stream()
            .map(export -> new AttestationSettings.Export(export.to(), export.session() == null))
            .toList(),
        neighbors.stream()
            .map(
                neighbor ->
                    new AttestationSettings.Fetch(
                        neighbor.config.asn(), neighbor.config.neighbors(), neighbor.vouchers))
            .toList());
  }

  void start(BgpSpeaker speaker, ExportAudits audits) throws IOException {
    Map<Long, Ledger> ledgers = new HashMap<>();
    for (int i = 0; i < config.exports().size(); i++) {
      AuditedExports group = audits.group(i);
      AttestationConfig.Export export = config.exports().get(i);
      export.to().forEach(asn -> ledgers.put(asn, group.audit().ledger()));
      if (export.session() != null) {
        sessions.put(i, openSession(speaker, export.session(), group));
      }
    }
    AttestationConfig.Signing signing = config.signing();
    if (signing != null) {
      server =
          new AttestationServer(
              new AttestationServer.Settings(
                  signing.listen(),
                  router.asn(),
                  signing.keys(),
                  signing.lifetime(),
                  signing.clients(),
                  ledgers));
    }
    neighbors.forEach(neighbor -> neighbor.connect(router.asn()));
  }

  private BgpSession openSession(
      BgpSpeaker speaker, AttestationConfig.Session session, AuditedExports group)
      throws IOException {
    return speaker.add(
        session
            .bgp()
            .session(
                router.name() + " exports to " + group.receivers(), session.asn(), router.asn()),
        new ExportInput(
            session.bgp().local(),
            events ->
                loop.submit(
                    policy -> events.forEach(event -> group.exported(event, AgentClock.now())))));
  }

  /** Holds the client up until the policy has heard, so that it cannot run ahead. */
  private static void vouchersChanged(PolicyLoop loop, List<Prefix> prefixes) {
    try {
      for (int from = 0; from < prefixes.size(); from += PREFIXES_PER_TURN) {
        List<Prefix> some =
            prefixes.subList(from, Math.min(prefixes.size(), from + PREFIXES_PER_TURN));
        loop.submit(
                policy ->
                    some.forEach(
                        prefix -> policy.attested().vouchersChanged(prefix, AgentClock.now())))
            .get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      throw new IllegalStateException("internal error", e);
    }
  }

  void setRouterKeys(Set<RouterKey> keys) {
    neighbors.forEach(neighbor -> neighbor.setRouterKeys(keys));
  }

  /** Null if the router takes no part. Call it on the policy's thread. */
  @Nullable AttestationReport report(RouterPolicy policy) {
    return config.equals(AttestationConfig.OFF)
        ? null
        : AttestationReport.of(config, server, sessions, neighbors, policy);
  }

  @Override
  public void close() {
    neighbors.forEach(NeighborAgent::close);
    AttestationServer running = server;
    if (running != null) {
      running.close();
    }
  }
}
