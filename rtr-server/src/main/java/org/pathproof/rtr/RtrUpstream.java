package org.pathproof.rtr;

import io.netty.channel.EventLoopGroup;
import io.netty.handler.ssl.SslContext;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.RpkiData;

/** Follows an upstream cache, in the highest version that works. Safe on any thread. */
public final class RtrUpstream implements AutoCloseable {
  /**
   * The last whole response. It stays through any failure: the caller decides when it is too old.
   *
   * @param data the same instance for as long as the records are the same
   * @param expire how long after {@code confirmedAt} the cache allows its use
   */
  public record Snapshot(RpkiData data, Instant confirmedAt, Duration expire) {}

  private final Follower follower;

  private RtrUpstream(Follower follower) {
    this.follower = follower;
  }

  /** Returns at once, and keeps trying until it is closed. */
  public static RtrUpstream start(EventLoopGroup epollGroup, String host, int port) {
    return follow(epollGroup, host, port, null);
  }

  /** The same over TLS. The cache's certificate must name {@code host}. */
  public static RtrUpstream start(
      EventLoopGroup epollGroup, String host, int port, SslContext tls) {
    return follow(epollGroup, host, port, tls);
  }

  private static RtrUpstream follow(
      EventLoopGroup group, String host, int port, @Nullable SslContext tls) {
    if (port < 1 || port > 65_535) {
      throw new IllegalArgumentException("a port is 1 to 65535, not " + port);
    }
    Follower follower = new Follower(group.next(), host, port, tls);
    follower.connect(Limits.HIGHEST_VERSION);
    return new RtrUpstream(follower);
  }

  /** Null until the first sync. */
  public @Nullable Snapshot snapshot() {
    return follower.snapshot();
  }

  /** Null while connected and in sync, and before the first attempt has ended. */
  public @Nullable String problem() {
    return follower.problem();
  }

  /** Null unless the cache works only in a version that leaves some of its data out. */
  public @Nullable String caveat() {
    return follower.caveat();
  }

  /** Does not wait for the connection to end. */
  @Override
  public void close() {
    follower.close();
  }
}
