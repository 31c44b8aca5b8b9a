package org.pathproof.prober;

/**
 * How much a validation server takes on. A source is an IPv4 address or an IPv6 /64. Rates are new
 * connections a second, and a second's worth may come at once.
 */
public record ServerLimits(int connections, int connectionsPerSource, int rate, int ratePerSource) {
  /** One source may connect faster than a prober's thread can, yet cannot take every place. */
  public static final ServerLimits DEFAULT = new ServerLimits(16_384, 4_096, 40_000, 10_000);

  public ServerLimits {
    if (connections < 1 || connectionsPerSource < 1 || rate < 1 || ratePerSource < 1) {
      throw new IllegalArgumentException(
          "the server's limits are %d connections, %d per source, rate %d, %d per source; each must be at least 1"
              .formatted(connections, connectionsPerSource, rate, ratePerSource));
    }
  }
}
