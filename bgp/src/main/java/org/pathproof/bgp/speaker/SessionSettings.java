package org.pathproof.bgp.speaker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/**
 * How to reach one peer. Equal AS numbers make the session iBGP.
 *
 * @param name for log lines
 * @param port the peer's port, which is dialled
 * @param listenPort the port to listen on at {@code local}, or 0 not to listen
 * @param password the TCP-MD5 key
 * @param holdTime zero for none, or at least 3 seconds
 */
public record SessionSettings(
    String name,
    long localAs,
    long peerAs,
    IpAddress routerId,
    IpAddress local,
    IpAddress remote,
    int port,
    boolean dial,
    int listenPort,
    @Nullable String password,
    Duration holdTime,
    Duration connectRetry) {
  public SessionSettings {
    checkRange(name, "the local AS", localAs, 1, 0xffff_ffffL);
    checkRange(name, "the peer's AS", peerAs, 1, 0xffff_ffffL);
    checkRange(name, "the port to dial", port, dial ? 1 : 0, 0xffff);
    checkRange(name, "the port to listen on", listenPort, dial ? 0 : 1, 0xffff);
    checkRange(
        name,
        "the connect retry time in milliseconds",
        connectRetry.toMillis(),
        1,
        Integer.MAX_VALUE);
    if (!holdTime.isZero()) {
      checkRange(name, "the hold time in seconds", holdTime.toSeconds(), 3, 0xffff);
    }
    if (password != null) {
      checkRange(
          name,
          "the password's length in bytes",
          password.getBytes(UTF_8).length,
          1,
          Limits.PASSWORD_BYTES);
    }
    if (routerId.family() != Family.IPV4 || routerId.isUnspecified()) {
      throw new IllegalArgumentException(
          name
              + ": the router id is "
              + routerId
              + ", but must be an IPv4 address other than 0.0.0.0");
    }
    if (local.family() != remote.family()) {
      throw new IllegalArgumentException(
          name + ": the addresses " + local + " and " + remote + " must be of one family");
    }
  }

  boolean internal() {
    return localAs == peerAs;
  }

  private static void checkRange(String name, String what, long value, long least, long most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "%s: %s is %d, but must be %d to %d".formatted(name, what, value, least, most));
    }
  }

  @Override
  public String toString() {
    return "%s (AS%d at %s with AS%d at %s%s)"
        .formatted(name, localAs, local, peerAs, remote, password == null ? "" : ", TCP-MD5");
  }
}
