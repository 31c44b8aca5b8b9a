package org.pathproof.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Grade;

/**
 * When incidents close, and who hears of them.
 *
 * @param grade the least that is notified
 * @param gather how long a new incident may grow before it is told of
 */
public record AlertsConfig(
    Grade grade,
    Duration closeAfter,
    Duration gather,
    List<Webhook> webhooks,
    @Nullable Syslog syslog) {

  /** Whoever knows the URL can post to it, so it is never printed. */
  public record Webhook(String name, URI url) {
    @Override
    public String toString() {
      return name;
    }
  }

  /** A syslog server. */
  public sealed interface Syslog {
    /** One on the network. */
    record Remote(boolean tcp, String host, int port) implements Syslog {}

    /** A datagram socket in the file system. */
    record Local(Path socket) implements Syslog {}
  }
}
