package org.pathproof.bgp.speaker;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;

/**
 * A session with one peer. It keeps the routes that it is given, and sends them whenever it is
 * established. Calls may come from any thread, are applied in order, and never block.
 */
public final class BgpSession {
  /** Without a prefix, it withdraws all. */
  private record Change(@Nullable Prefix prefix, @Nullable PathAttributes attributes) {}

  private record Snapshot(SessionStatus status, long applied) {}

  private final SessionSettings settings;
  private final EventLoop loop;
  private final StateMachine machine;
  private final Queue<Change> changes = new ConcurrentLinkedQueue<>();
  private final AtomicLong submitted = new AtomicLong();
  private final AtomicBoolean turnScheduled = new AtomicBoolean();
  private long applied;
  private volatile Snapshot snapshot;
  private volatile boolean closed;

  BgpSession(SessionSettings settings, SessionListener listener, EventLoop loop) {
    this.settings = settings;
    this.loop = loop;
    machine = new StateMachine(settings, listener, loop, this::scheduleTurn, this::catchUp);
    snapshot = new Snapshot(machine.status(), 0);
  }

  /** A route that this session cannot carry is withdrawn instead, and named in the status. */
  public void announce(Prefix prefix, PathAttributes attributes) {
    submit(new Change(requireNonNull(prefix), requireNonNull(attributes)));
  }

  public void withdraw(Prefix prefix) {
    submit(new Change(requireNonNull(prefix), null));
  }

  public void withdrawAll() {
    submit(new Change(null, null));
  }

  public SessionStatus status() {
    Snapshot latest = snapshot;
    SessionStatus status = latest.status();
    long unapplied = submitted.get() - latest.applied();
    if (unapplied == 0 || !status.state().equals(SessionState.ESTABLISHED.toString())) {
      return status;
    }
    return new SessionStatus(
        status.state(),
        status.advertised(),
        (int) Math.min(Integer.MAX_VALUE, status.queued() + unapplied),
        status.addPath(),
        status.updatesSent(),
        status.updatesReceived(),
        status.lastError());
  }

  SessionSettings settings() {
    return settings;
  }

  void start() {
    loop.execute(machine::dial);
  }

  void accept(SocketChannel channel) {
    if (!run(() -> machine.attach(channel, false))) {
      channel.unsafe().closeForcibly();
    }
  }

  CompletableFuture<?> stop() {
    closed = true;
    CompletableFuture<?> done = new CompletableFuture<>();
    if (!run(
        () ->
            machine.stop(
                () -> {
                  publish();
                  done.complete(null);
                }))) {
      done.complete(null);
    }
    return done;
  }

  private void submit(Change change) {
    if (!closed) {
      submitted.incrementAndGet();
      changes.add(change);
      scheduleTurn();
    }
  }

  private void scheduleTurn() {
    if (!turnScheduled.getAndSet(true)) {
      Sockets.afterReading(loop, this::turn);
    }
  }

  private void turn() {
    turnScheduled.set(false);
    apply(Limits.CHANGES_PER_TURN);
    machine.send();
    publish();
    if (!changes.isEmpty()) {
      scheduleTurn();
    }
  }

  private void catchUp() {
    apply(submitted.get() - applied);
  }

  private void apply(long most) {
    for (long count = 0; count < most; count++) {
      Change change = changes.poll();
      if (change == null) {
        return;
      }
      applied++;
      if (change.prefix() == null) {
        machine.routes().clear();
      } else {
        machine.routes().set(change.prefix(), change.attributes());
      }
    }
  }

  private void publish() {
    snapshot = new Snapshot(machine.status(), applied);
  }

  /** False if the event loop has shut down. */
  private boolean run(Runnable task) {
    try {
      loop.execute(task);
      return true;
    } catch (RejectedExecutionException e) {
      return false;
    }
  }
}
