package org.pathproof.traceback;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.traceback.collect.Collector;
import org.pathproof.traceback.collect.CollectorSettings;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.IcmpTypes;
import org.pathproof.traceback.wire.Message;

/** The roles that are configured, running in this network namespace. Any thread may use it. */
public final class Traceback implements AutoCloseable {
  private final List<Role> roles = new ArrayList<>();
  private final @Nullable Collector collector;
  private volatile @Nullable Instant lastCollectedAt;

  private Traceback(TracebackSettings settings) {
    CollectorSettings collecting = settings.collector();
    collector = collecting == null ? null : new Collector(settings.localAs(), collecting);
  }

  /** Never fails: a role that cannot run says why in its status. */
  public static Traceback start(TracebackSettings settings, RouterTable table) {
    Traceback traceback = new Traceback(settings);
    traceback.addRoles(settings, table);
    traceback.roles.forEach(Role::start);
    return traceback;
  }

  private void addRoles(TracebackSettings settings, RouterTable table) {
    IcmpTypes types = settings.types();
    TracebackSettings.Generating generating = settings.generator();
    if (generating != null) {
      roles.add(
          new Role(
              "generator",
              Ruleset.samples(settings.logGroup(), generating.oneIn()),
              () -> new Generator(settings.localAs(), types, generating, table)));
    }
    TracebackSettings.Relaying relaying = settings.relay();
    if (relaying != null) {
      RelayRules rules = new RelayRules(settings.localAs(), relaying);
      // What this host sends does not pass the collector's rule, so it is handed over here.
      roles.add(
          new Role(
              "relay",
              Ruleset.relayRequests(settings.logGroup() + 1, types),
              () -> new Relay(rules, types, this::collect)));
    }
    if (collector != null) {
      roles.add(
          new Role(
              "collector",
              Ruleset.deliveries(settings.logGroup() + 2, types),
              () -> (packet, capture, now) -> collect(packet.message(types), now)));
    }
  }

  private synchronized Fate collect(Message message, Instant now) {
    Fate fate = collector == null ? Fate.NOT_OURS : collector.accept(message, now);
    if (fate == Fate.ACCEPTED) {
      lastCollectedAt = now;
    }
    return fate;
  }

  /** When the collector last accepted a message; null if never. */
  public @Nullable Instant lastCollectedAt() {
    return lastCollectedAt;
  }

  /** Asks the collector something; null if it is off. */
  public synchronized <T> @Nullable T withCollector(Function<Collector, T> question) {
    return collector == null ? null : question.apply(collector);
  }

  public List<RoleStatus> status() {
    return roles.stream().map(Role::status).toList();
  }

  @Override
  public void close() {
    roles.forEach(Role::close);
  }
}
