package org.pathproof.agent.attestation;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.AttestationConfig;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.runtime.AgentClock;
import org.pathproof.agent.runtime.AlertBoard;
import org.pathproof.attestation.Ledger;
import org.pathproof.attestation.net.AttestationServer;
import org.pathproof.bgp.speaker.BgpSpeaker;
import org.pathproof.model.Attestation;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RpkiData;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.Witness;
import org.pathproof.policy.table.Route;

/** One router's part in attestation. But for {@link #start}, it runs on the policy's thread. */
public final class Attester implements Witness {
  private static final int PREFIXES_PER_TURN = 1_024;
  private static final long TICK_MILLIS = 200;

  private final RouterConfig router;
  private final RouterPolicy policy;
  private final Function<Runnable, CompletableFuture<?>> onPolicyThread;
  private final TableImports imports;
  private final List<Outlet> outlets;
  private final List<Inlet> inlets;
  private final Set<Prefix> unreviewed = new LinkedHashSet<>();
  private @Nullable Prefix reviewCursor;
  private volatile @Nullable AttestationServer server;

  public Attester(
      RouterConfig router,
      boolean expectsRpki,
      RouterPolicy policy,
      AlertBoard board,
      Function<Runnable, CompletableFuture<?>> onPolicyThread) {
    this.router = router;
    this.policy = policy;
    this.onPolicyThread = onPolicyThread;
    AttestationConfig config = router.attestation();
    imports = new TableImports(policy, router.asn(), expectsRpki, this::attestation);
    outlets =
        config.exports().stream()
            .map(export -> new Outlet(export, router.asn(), imports, config.grace(), board))
            .toList();
    inlets =
        config.fetches().stream()
            .map(
                fetch ->
                    new Inlet(fetch, config.grace(), this::vouchersChanged, this::statusChanged))
            .toList();
  }

  /** {@code owner} is given what must be closed. */
  public void start(BgpSpeaker speaker, Consumer<AutoCloseable> owner) throws IOException {
    Map<Long, Ledger> ledgers = new HashMap<>();
    for (Outlet outlet : outlets) {
      outlet.config.to().forEach(asn -> ledgers.put(asn, outlet.audit.ledger()));
      AttestationConfig.Session session = outlet.config.session();
      if (session != null) {
        outlet.session =
            speaker.add(
                session
                    .bgp()
                    .session(
                        router.name() + " exports to " + outlet.receivers(),
                        session.asn(),
                        router.asn()),
                new ExportInput(
                    session.bgp().local(),
                    events ->
                        onPolicyThread.apply(
                            () ->
                                events.forEach(
                                    event -> outlet.exported(event, AgentClock.now())))));
      }
    }
    AttestationConfig.Signing signing = router.attestation().signing();
    if (signing != null) {
      AttestationServer started =
          new AttestationServer(
              new AttestationServer.Settings(
                  signing.listen(),
                  router.asn(),
                  signing.keys(),
                  signing.lifetime(),
                  signing.clients(),
                  ledgers));
      server = started;
      owner.accept(started);
    }
    inlets.forEach(inlet -> owner.accept(inlet.connect(router.asn())));
  }

  /** Holds the client up until the policy has heard, so that it cannot run ahead. */
  private void vouchersChanged(List<Prefix> prefixes) {
    try {
      for (int from = 0; from < prefixes.size(); from += PREFIXES_PER_TURN) {
        List<Prefix> some =
            prefixes.subList(from, Math.min(prefixes.size(), from + PREFIXES_PER_TURN));
        onPolicyThread
            .apply(
                () ->
                    some.forEach(
                        prefix -> {
                          review(prefix, AgentClock.now());
                          statusChanged(prefix);
                        }))
            .get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      throw new IllegalStateException("internal error", e);
    }
  }

  private void statusChanged(Prefix prefix) {
    policy.attestationChanged(prefix);
    outlets.forEach(outlet -> outlet.audit.importsChanged(prefix, AgentClock.now()));
  }

  @Override
  public void saw(RouteEvent event, long now) {
    outlets.forEach(outlet -> outlet.reported(event, now));
  }

  @Override
  public void routesChanged(Prefix prefix, long now) {
    outlets.forEach(outlet -> outlet.audit.importsChanged(prefix, now));
    if (!inlets.isEmpty()) {
      unreviewed.add(prefix);
    }
  }

  @Override
  public void rpkiChanged(RpkiData data) {
    imports.setVrps(data.vrps());
    outlets.forEach(outlet -> outlet.audit.roasChanged());
    inlets.forEach(inlet -> inlet.setRouterKeys(data.routerKeys()));
  }

  @Override
  public long advance(long now) {
    imports.advance(now);
    if (reviewCursor != null && unreviewed.isEmpty()) {
      reviewCursor =
          policy
              .table()
              .scan(
                  reviewCursor,
                  Prefix.LAST,
                  PREFIXES_PER_TURN,
                  route -> unreviewed.add(route.prefix()));
    }
    for (int i = 0; i < PREFIXES_PER_TURN && !unreviewed.isEmpty(); i++) {
      Prefix prefix = unreviewed.iterator().next();
      unreviewed.remove(prefix);
      review(prefix, now);
    }
    for (Inlet inlet : inlets) {
      reviewCursor = inlet.verifier.advance() ? Prefix.FIRST : reviewCursor;
    }
    long due = reviewCursor != null || !unreviewed.isEmpty() ? now : now + TICK_MILLIS;
    for (Outlet outlet : outlets) {
      due = Math.min(due, outlet.audit.advance(now));
    }
    return due;
  }

  private void review(Prefix prefix, long now) {
    List<Route> routes = imports.received(prefix);
    for (Inlet inlet : inlets) {
      // The router may long since have replaced a stale route.
      inlet.verifier.review(
          prefix,
          routes.stream()
              .filter(route -> inlet.speaksFor(route) && !route.stale())
              .map(route -> route.attributes().asPath())
              .toList(),
          now);
    }
  }

  @Override
  public void manyChanged() {
    reviewCursor = inlets.isEmpty() ? null : Prefix.FIRST;
  }

  @Override
  public Attestation attestation(Route route) {
    for (Inlet inlet : inlets) {
      if (inlet.speaksFor(route)) {
        return inlet.verifier.status(route.prefix(), route.attributes().asPath());
      }
    }
    return Attestation.NOT_OFFERED;
  }

  public AttestationReport report() {
    return AttestationReport.of(server, outlets, inlets);
  }
}
