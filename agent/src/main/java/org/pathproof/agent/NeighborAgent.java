package org.pathproof.agent;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.Vouchers;
import org.pathproof.attestation.net.AttestationClient;
import org.pathproof.config.AttestationConfig;
import org.pathproof.model.AgentClock;
import org.pathproof.model.Bytes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;

/**
 * A neighbour's agent: the connection to it, the keys that it may sign with, and what it vouches
 * for.
 */
final class NeighborAgent {
  final AttestationConfig.Fetch config;
  final Vouchers vouchers;
  volatile @Nullable AttestationClient client;
  private volatile Set<Bytes> keys;

  /** {@code vouchersChanged} runs on the client's thread. */
  NeighborAgent(AttestationConfig.Fetch config, Consumer<List<Prefix>> vouchersChanged) {
    this.config = config;
    vouchers = new Vouchers(vouchersChanged);
    keys = trusted(Set.of());
  }

  void connect(long localAs) {
    client =
        new AttestationClient(
            new AttestationClient.Settings(
                config.from(), config.asn(), localAs, () -> keys, AgentClock::now),
            vouchers);
  }

  void close() {
    AttestationClient connected = client;
    if (connected != null) {
      connected.close();
    }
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
}
