package org.pathproof.rpki.sources;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.rpki.rp.RelyingPartySettings;

/**
 * Where real RPKI data comes from.
 *
 * @param vrps in order of preference; a file has the scheme {@code file}
 * @param maxAge null to ignore build and expiry times
 * @param trust what caches over TLS must chain to; null for the system's store
 * @param refresh the time between downloads
 * @param trees null if no trust anchor is named
 */
public record RpkiSettings(
    List<URI> vrps,
    @Nullable Duration maxAge,
    Duration refresh,
    @Nullable Path slurm,
    @Nullable Path trust,
    @Nullable RelyingPartySettings trees) {

  public boolean hasInputs() {
    return !vrps.isEmpty() || slurm != null || trees != null;
  }
}
