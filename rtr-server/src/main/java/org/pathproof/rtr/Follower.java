package org.pathproof.rtr;

import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Text;
import org.pathproof.net.KeepAlive;
import org.pathproof.net.LogBudget;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The state behind an {@link RtrUpstream}, which outlasts its connections. It lives on one event
 * loop. Name lookups and building the data take turns on a thread of its own, so a new connection
 * never starts before the last one's data is in place.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each outcome goes to a callback.
final class Follower {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);

  private final EventLoop loop;
  private final String host;
  private final int port;
  private final @Nullable SslContext tls;
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("rtr-upstream", true));
  private final LogBudget log = new LogBudget(LOG::info);

  private volatile RtrUpstream.@Nullable Snapshot snapshot;
  private volatile @Nullable String problem;
  private volatile @Nullable String caveat;
  private volatile boolean closed;
  private Reply.@Nullable End position;
  private @Nullable UpstreamSession session;
  private @Nullable Future<?> retry;
  private Duration pause = Limits.UPSTREAM_FIRST_RETRY;
  private Duration longestPause = Limits.UPSTREAM_LAST_RETRY;

  Follower(EventLoop loop, String host, int port, @Nullable SslContext tls) {
    this.loop = loop;
    this.host = host;
    this.port = port;
    this.tls = tls;
  }

  RtrUpstream.@Nullable Snapshot snapshot() {
    return snapshot;
  }

  @Nullable String problem() {
    return problem;
  }

  @Nullable String caveat() {
    return caveat;
  }

  void connect(int version) {
    offLoop(
        () -> List.of(InetAddress.getAllByName(host)),
        addresses -> dial(addresses, version),
        cause -> failed("cannot look up the name: " + describe(cause)));
  }

  private void dial(List<InetAddress> addresses, int version) {
    EpollSocketChannel channel;
    try {
      channel = new EpollSocketChannel();
    } catch (RuntimeException e) {
      failed("cannot open a socket: " + describe(e));
      return;
    }
    KeepAlive.enable(channel);
    channel.config().setConnectTimeoutMillis((int) Limits.UPSTREAM_CONNECT.toMillis());
    if (tls != null) {
      channel.pipeline().addLast(Tls.client(tls, host, port));
    }
    ReplyDecoder decoder = new ReplyDecoder(version);
    session = new UpstreamSession(this, channel, decoder);
    channel.pipeline().addLast(decoder, session);
    loop.register(channel);
    ChannelFuture connected = channel.connect(new InetSocketAddress(addresses.get(0), port));
    connected.addListener(
        done -> {
          if (done.isSuccess() || closed) {
            return;
          }
          channel.close();
          if (addresses.size() > 1) {
            dial(addresses.subList(1, addresses.size()), version);
          } else {
            failed("cannot connect: " + describe(done.cause()));
          }
        });
  }

  /** Where a Serial Query may go on from. Serials mean nothing in another version. */
  Reply.@Nullable End position(int version) {
    return position != null && position.version() == version ? position : null;
  }

  void forgetSerial() {
    position = null;
  }

  Transfer transfer(boolean delta) {
    return new Transfer(delta ? data() : RpkiData.EMPTY, Limits.UPSTREAM_RECORDS);
  }

  private RpkiData data() {
    RtrUpstream.Snapshot last = snapshot;
    return last == null ? RpkiData.EMPTY : last.data();
  }

  void apply(Transfer whole, Reply.End end, UpstreamSession source) {
    RpkiData previous = data();
    Instant now = Instant.now();
    position = end;
    offLoop(
        () -> whole.result(previous),
        data -> {
          longestPause = shorter(end.retry(), Limits.UPSTREAM_LAST_RETRY);
          snapshot = new RtrUpstream.Snapshot(data, now, end.expire());
          source.applied(end);
        },
        cause -> {
          forgetSerial();
          source.fail("internal error: " + cause);
        });
  }

  void inSync() {
    if (problem != null) {
      note("in sync");
    }
    problem = null;
    pause = Limits.UPSTREAM_FIRST_RETRY;
  }

  /** Records a problem, and returns how long to wait before trying again. */
  Duration setBack(String found) {
    if (!found.equals(problem)) {
      note(found);
    }
    problem = found;
    Duration wait = shorter(pause, longestPause);
    pause = wait.multipliedBy(2);
    return wait;
  }

  /** The next attempt starts from the highest version again, in case the cache was upgraded. */
  void failed(String found) {
    caveat = null;
    retry =
        loop.schedule(
            () -> connect(Limits.HIGHEST_VERSION), setBack(found).toNanos(), TimeUnit.NANOSECONDS);
  }

  void fallBackFromUnreadable(String fault) {
    caveat =
        "it gives no ASPAs, since version 1 of RTR is used: its version 2 cannot be read, and is"
            + " probably an earlier draft's; upgrade the cache, or use its JSON export";
    fallBack(1, "its version 2 is probably an earlier draft's, as " + fault);
  }

  void fallBack(int version, String reason) {
    note("falling back to version " + version + ": " + reason);
    connect(version);
  }

  /** Safe on any thread. */
  void close() {
    closed = true;
    worker.shutdown();
    onLoop(
        () -> {
          if (retry != null) {
            retry.cancel(false);
          }
          if (session != null) {
            session.close();
          }
        });
  }

  private <T> void offLoop(Callable<T> work, Consumer<T> then, Consumer<Exception> otherwise) {
    try {
      worker.execute(
          () -> {
            try {
              T result = work.call();
              unlessClosed(() -> then.accept(result));
            } catch (Exception e) {
              unlessClosed(() -> otherwise.accept(e));
            }
          });
    } catch (RejectedExecutionException e) {
      LOG.debug("closed meanwhile", e);
    }
  }

  private void unlessClosed(Runnable task) {
    onLoop(
        () -> {
          if (!closed) {
            task.run();
          }
        });
  }

  private void onLoop(Runnable task) {
    try {
      loop.execute(task);
    } catch (RejectedExecutionException e) {
      LOG.debug("the event loop has ended, and its connections with it", e);
    }
  }

  private void note(String text) {
    log.write("RTR from " + Text.printable(host) + " port " + port + ": " + text);
  }

  static String describe(Throwable cause) {
    String message = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
    // Netty puts the system call and its error number before the reason, and the address after it.
    return Text.printable(
        message
            .replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "")
            .replaceFirst(": \\S*/\\S+:\\d+$", ""));
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
