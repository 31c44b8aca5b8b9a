package org.pathproof.rtr;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Aspa;
import org.pathproof.model.IpAddress;
import org.pathproof.model.RouterKey;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;

/** What one router is told. Its methods are safe on any thread, and apply in call order. */
public final class RtrCache {
  private static final SecureRandom RANDOM = new SecureRandom();

  private static final int LEAST_LEAP = 1 << 24;

  /**
   * Hears, on the event loop, of each connection that has been in sync long enough to be in use.
   */
  public interface SyncListener {
    /**
     * {@code resumed}: the router came with records of this cache, or of the run that it continues.
     */
    void settled(boolean resumed);
  }

  private final EventLoop loop;
  private final Publisher publisher;

  /**
   * Answers "No Data Available" until {@link #load} is called.
   *
   * @param loop an epoll event loop, which will also run this router's connections
   */
  public RtrCache(String name, EventLoop loop, RtrSettings settings) {
    this(name, loop, settings, null);
  }

  /** Keeps the session of an earlier run, if there was one. */
  public RtrCache(
      String name, EventLoop loop, RtrSettings settings, @Nullable RtrPosition earlier) {
    // The earlier run may have gone on past its stored serial, and a 16-bit session id can come up
    // again.
    // A far, random first serial keeps the router's old serial out of the new history.
    this(
        name,
        loop,
        settings,
        (earlier == null ? 0 : earlier.serial() + LEAST_LEAP) + RANDOM.nextInt(1 << 30),
        earlier,
        Limits.STALL);
  }

  RtrCache(String name, EventLoop loop, RtrSettings settings, long firstSerial, Duration stall) {
    this(name, loop, settings, firstSerial, null, stall);
  }

  private RtrCache(
      String name,
      EventLoop loop,
      RtrSettings settings,
      long firstSerial,
      @Nullable RtrPosition earlier,
      Duration stall) {
    this.loop = loop;
    this.publisher =
        new Publisher(
            name,
            loop,
            settings,
            new Serial(firstSerial),
            earlier == null ? RANDOM.nextInt() : earlier.session(),
            earlier,
            stall);
  }

  public void setListener(SyncListener listener) {
    publisher.setListener(listener);
  }

  /** Null until the cache is ready. */
  public @Nullable RtrPosition position() {
    return publisher.position();
  }

  /**
   * Replaces all records, and all changes still waiting, in one unpaced serial. The first call
   * makes the cache ready. Later calls take time in proportion to the whole set.
   */
  public void load(VrpSet records) {
    loop.execute(() -> publisher.load(records));
  }

  /**
   * Changes the records, in paced steps. Announcing a present record or withdrawing an absent one
   * does nothing.
   *
   * @return completes, on the event loop, once this change and all earlier ones are published, and
   *     each synced client has been sent them or has gone
   */
  public CompletableFuture<Void> update(VrpDelta delta) {
    CompletableFuture<Void> delivered = new CompletableFuture<>();
    try {
      loop.execute(() -> publisher.update(delta, delivered));
    } catch (RejectedExecutionException e) {
      delivered.completeExceptionally(e);
    }
    return delivered;
  }

  /**
   * Replaces the ASPAs, by customer, and the router keys in one unpaced serial. It may come before
   * the first {@link #load}. Keys are sent from version 1 on, and ASPAs in version 2. An ASPA or
   * key that no PDU can carry is left out, since a router would drop the whole feed for it.
   */
  public void setOthers(Map<Long, Aspa> aspas, Set<RouterKey> keys) {
    Others others = Others.sendable(aspas.values(), keys);
    loop.execute(() -> publisher.setOthers(others));
  }

  /** Cheap. It shows a call's effect once the event loop has run it. */
  public RtrStatus status() {
    return publisher.status();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed registration closes the channel.
  void adopt(Channel channel, IpAddress source) {
    channel.pipeline().addLast(new RequestDecoder(publisher.settings().maxVersion()));
    channel.pipeline().addLast(new Session(channel, source, publisher));
    loop.register(channel);
  }
}
