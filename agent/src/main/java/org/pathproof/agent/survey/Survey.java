package org.pathproof.agent.survey;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.RouterVersion;
import org.pathproof.model.IpAddress;

/**
 * What a router's configuration says of its default BGP instance.
 *
 * @param origin where this was read, for messages
 * @param ownAddresses the router's addresses, those on {@code lo} first
 * @param caches its RPKI caches, as {@code HOST:PORT}
 * @param notes what could not be understood
 */
public record Survey(
    String origin,
    @Nullable RouterVersion version,
    @Nullable String hostname,
    long asn,
    List<IpAddress> ownAddresses,
    List<Session> sessions,
    List<String> caches,
    List<String> notes,
    Dialect dialect) {

  /** What only one kind of router has. */
  public sealed interface Dialect permits FrrSetup, BirdSetup {}

  public RouterConfig.Kind kind() {
    return dialect instanceof FrrSetup ? RouterConfig.Kind.FRR : RouterConfig.Kind.BIRD;
  }
}
