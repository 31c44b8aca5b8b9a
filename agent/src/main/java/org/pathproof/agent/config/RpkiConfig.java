package org.pathproof.agent.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.rpki.rp.RelyingPartySettings;

/**
 * Where real RPKI data comes from.
 *
 * @param vrps in order of preference; a file has the scheme {@code file}
 * @param maxAge null to ignore build and expiry times
 * @param trust what caches over TLS must chain to; null for the system's store
 * @param refresh the time between downloads
 * @param trees null if no trust anchor is named
 * @param serve null if the real data is not served by itself
 */
public record RpkiConfig(
    List<URI> vrps,
    @Nullable Duration maxAge,
    Duration refresh,
    @Nullable Path slurm,
    @Nullable Path trust,
    @Nullable Serve serve,
    @Nullable RelyingPartySettings trees) {
  /** A listener with the real data and no verdicts, for these clients. */
  public record Serve(RouterConfig.Rtr rtr, Set<IpAddress> clients) {}

  public boolean hasInputs() {
    return !vrps.isEmpty() || slurm != null || trees != null;
  }
}
