package org.pathproof.prober;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to probe.
 *
 * @param port the validators' port; ping ignores it
 * @param trust PEM certificates that validators must chain to; null for the system's store
 * @param timeout the time between attempts; one round trip may take this times {@code attempts}
 * @param rate the most attempts to start in a second
 */
public record ProbeSettings(
    ProbeMethod method, int port, @Nullable Path trust, Duration timeout, int attempts, int rate) {
  public ProbeSettings {
    require(method == ProbeMethod.PING || (port >= 1 && port <= 65535), "port", port, "1 to 65535");
    require(timeout.toMillis() >= 1, "timeout", timeout, "at least 1 ms");
    require(attempts >= 1, "attempts", attempts, "at least 1");
    require(rate >= 1, "rate", rate, "at least 1");
  }

  /** How long one round trip may take. */
  Duration patience() {
    return timeout.multipliedBy(attempts);
  }

  private static void require(boolean met, String name, Object value, String allowed) {
    if (!met) {
      throw new IllegalArgumentException("probe " + name + " is " + value + "; use " + allowed);
    }
  }
}
