package org.pathproof.api;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts the open connections against their limits. Only the API's thread uses it. */
final class Admission {
  private final ApiLimits limits;
  private final Map<InetAddress, Integer> byAddress = new HashMap<>();
  private int admitted;
  private int beingRefused;

  /** {@code refusal} is null if the connection is served. Run {@code closed} when it ends. */
  record Ticket(@Nullable ApiException refusal, Runnable closed) {}

  Admission(ApiLimits limits) {
    this.limits = limits;
  }

  /** Null if there is no room even to tell the client why. */
  @Nullable Ticket enter(InetAddress from) {
    ApiException refusal = refusal(from);
    if (refusal == null) {
      count(from, 1);
      return new Ticket(null, () -> count(from, -1));
    }
    if (beingRefused >= limits.connections()) {
      return null;
    }
    beingRefused++;
    return new Ticket(refusal, () -> beingRefused--);
  }

  private @Nullable ApiException refusal(InetAddress from) {
    if (!from.isLoopbackAddress()
        && byAddress.getOrDefault(from, 0) >= limits.connectionsPerAddress()) {
      return new ApiException(
          429,
          "one address may have "
              + limits.connectionsPerAddress()
              + " connections to the API; close some");
    }
    return admitted < limits.connections()
        ? null
        : new ApiException(
            503, "the API has its " + limits.connections() + " connections; try again later");
  }

  private void count(InetAddress from, int change) {
    admitted += change;
    byAddress.merge(from, change, (before, more) -> before + more == 0 ? null : before + more);
  }
}
