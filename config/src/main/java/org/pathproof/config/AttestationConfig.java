package org.pathproof.config;

import java.net.InetSocketAddress;
import java.security.KeyPair;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;

/**
 * A router's part in route attestation.
 *
 * @param signing null if exports are at most held to the rules
 * @param grace how long one feed may lag behind another
 */
public record AttestationConfig(
    @Nullable Signing signing, Duration grace, List<Export> exports, List<Fetch> fetches) {
  public static final AttestationConfig OFF =
      new AttestationConfig(null, Duration.ZERO, List.of(), List.of());

  /** {@code clients} are the ASes as which each address may ask. */
  public record Signing(
      KeyPair keys,
      InetSocketAddress listen,
      Duration lifetime,
      Map<IpAddress, Set<Long>> clients) {}

  /** What some ASes are sent. Without a {@code session} it is read from BMP. */
  public record Export(List<Long> to, @Nullable Session session) {}

  /**
   * An eBGP session on which the router sends the agent what it sends those ASes.
   *
   * @param asn the agent's on that session
   * @param policy the router's name for that export policy; null if it has none
   */
  public record Session(RouterConfig.Bgp bgp, long asn, @Nullable String policy) {}

  /**
   * A neighbour's agent.
   *
   * @param key trusted besides the RPKI's router keys
   * @param neighbors the sessions that it speaks for; if empty, all with that AS
   */
  public record Fetch(
      long asn, InetSocketAddress from, @Nullable Bytes key, Set<IpAddress> neighbors) {}

  public List<Session> sessions() {
    return exports.stream().map(Export::session).filter(Objects::nonNull).toList();
  }
}
