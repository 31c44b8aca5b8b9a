package org.pathproof.prober;

import io.netty.channel.IoEventLoop;
import io.netty.channel.IoEventLoopGroup;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.net.EventLoops;

/** Sends probes, each through its own egress, from a thread of its own. */
public final class Prober implements AutoCloseable {
  public static final ProbeResult CANCELLED = ProbeResult.localError("the probe was cancelled");

  /** Longer than the usual time between rechecks, so that an egress in use stays installed. */
  private static final Duration EGRESS_IDLE_LIMIT = Duration.ofMinutes(15);

  private final IoEventLoopGroup group;
  private final IoEventLoop loop;
  private final Scheduler scheduler;

  private Prober(IoEventLoopGroup group, Scheduler scheduler) {
    this.group = group;
    this.loop = group.next();
    this.scheduler = scheduler;
  }

  /**
   * Missing privileges do not throw: they show in {@link #status}, and probes end as local errors.
   *
   * @throws IOException if the trust file is unusable, or the native libraries cannot be loaded
   */
  public static Prober start(ProbeSettings settings) throws IOException {
    return start(settings, EGRESS_IDLE_LIMIT);
  }

  static Prober start(ProbeSettings settings, Duration egressIdleLimit) throws IOException {
    IoEventLoopGroup group = EventLoops.start("prober", 1);
    IoEventLoop loop = group.next();
    Future<Scheduler> started =
        loop.submit(() -> new Scheduler(loop, settings, transport(loop, settings), egressIdleLimit))
            .awaitUninterruptibly();
    if (!started.isSuccess()) {
      EventLoops.stop(group);
      throw started.cause() instanceof IOException e
          ? e
          : new IOException("cannot start the prober: " + started.cause(), started.cause());
    }
    return new Prober(group, started.getNow());
  }

  private static Transport transport(IoEventLoop loop, ProbeSettings settings) throws IOException {
    return switch (settings.method()) {
      case PING -> new PingTransport(loop);
      case TLS -> new TlsTransport(loop, settings);
      case QUIC -> new QuicTransport(loop, settings);
    };
  }

  /**
   * Queues a probe, from any thread, without blocking. {@code done} runs exactly once, on the
   * prober's thread, and must be quick. Once the prober is closed it runs on the caller's.
   *
   * @return cancels it, from any thread. A probe that has not left by then ends as {@link
   *     #CANCELLED}, and uses none of the rate
   */
  public Runnable probe(ProbeTarget target, Consumer<ProbeResult> done) {
    Request request = new Request(target, done);
    scheduler.submit(request);
    return request::cancel;
  }

  /**
   * Takes another timeout, number of attempts or rate, from any thread. A probe that has already
   * started keeps its own.
   */
  public void retime(ProbeSettings settings) {
    scheduler.retime(settings);
  }

  /** Cheap, from any thread. */
  public ProberStatus status() {
    return scheduler.status();
  }

  /** Ends unfinished probes as local errors, and removes our rules and routes. */
  @Override
  public void close() {
    try {
      Future<?> closed = loop.submit(scheduler::close);
      if (!loop.inEventLoop()) {
        closed.syncUninterruptibly();
      }
    } catch (RejectedExecutionException alreadyClosed) {
      return;
    }
    EventLoops.stop(group);
  }
}
