package org.pathproof.agent.attestation;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.AttestationConfig;
import org.pathproof.agent.runtime.AgentClock;
import org.pathproof.attestation.Verifier;
import org.pathproof.attestation.Vouchers;
import org.pathproof.attestation.net.AttestationClient;
import org.pathproof.model.Bytes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;
import org.pathproof.policy.table.Neighbor;
import org.pathproof.policy.table.Route;

/** One neighbour's agent: its connection, what it vouches for, and the verdicts on its paths. */
final class Inlet {
  final AttestationConfig.Fetch config;
  final Vouchers vouchers;
  final Verifier verifier;
  volatile @Nullable AttestationClient client;
  private volatile Set<Bytes> keys;

  /**
   * {@code vouchersChanged} runs on the client's thread, {@code verdictChanged} on the policy's.
   */
  Inlet(
      AttestationConfig.Fetch config,
      Duration grace,
      Consumer<List<Prefix>> vouchersChanged,
      Consumer<Prefix> verdictChanged) {
    this.config = config;
    vouchers = new Vouchers(vouchersChanged);
    verifier = new Verifier(config.asn(), vouchers, grace, verdictChanged);
    keys = trusted(Set.of());
  }

  AttestationClient connect(long localAs) {
    AttestationClient started =
        new AttestationClient(
            new AttestationClient.Settings(
                config.from(), config.asn(), localAs, () -> keys, AgentClock::now),
            vouchers);
    client = started;
    return started;
  }

  void setRouterKeys(Set<RouterKey> all) {
    keys = trusted(all);
  }

  private Set<Bytes> trusted(Set<RouterKey> all) {
    return Stream.concat(
            Stream.ofNullable(config.key()),
            all.stream().filter(key -> key.asn() == config.asn()).map(RouterKey::publicKey))
        .collect(Collectors.toUnmodifiableSet());
  }

  boolean speaksFor(Route route) {
    Neighbor neighbor = route.neighbor();
    return neighbor.asn() == config.asn()
        && route.view() == neighbor.checkedView()
        && neighbor.peer().inDefaultInstance()
        && (config.neighbors().isEmpty() || config.neighbors().contains(neighbor.peer().address()));
  }
}
