package org.pathproof.journal.incidents;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.journal.Notice;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One sink's backlog, and the thread that delivers it in order. */
final class Outbox implements AutoCloseable {
  static final int MOST_WAITING = 10_000;
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final int MOST_DOUBLINGS = 6;
  private static final int TRIES_WHEN_REJECTED = 3;
  private static final long STOP_MILLIS = 2_000;

  private final Sink sink;
  private final Duration pace;
  private final Consumer<List<Notice>> settled;
  private final BlockingQueue<Notice> waiting = new LinkedBlockingQueue<>(MOST_WAITING);
  private final AtomicLong dropped = new AtomicLong();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread thread;
  private volatile int sending;
  private volatile @Nullable String failure;

  /** {@code pace} is the least time between messages, and the first wait after a failure. */
  Outbox(Sink sink, Duration pace, Consumer<List<Notice>> settled) {
    this.sink = sink;
    this.pace = pace;
    this.settled = settled;
    thread = new Thread(this::run, sink.name());
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  /** When it is full, the oldest goes. */
  void add(Notice notice) {
    while (!waiting.offer(notice)) {
      Notice oldest = waiting.poll();
      if (oldest != null) {
        giveUp(List.of(oldest));
      }
    }
    LockSupport.unpark(thread);
  }

  private void giveUp(List<Notice> notices) {
    dropped.addAndGet(notices.size());
    settled.accept(notices);
  }

  private void run() {
    try {
      while (closed.getCount() > 0) {
        List<Notice> message = new ArrayList<>();
        waiting.drainTo(message, sink.portion(waiting.size()));
        sending = message.size();
        if (message.isEmpty()) {
          LockSupport.park();
        } else {
          deliver(message);
          sending = 0;
          var unused = closedWithin(pace);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void deliver(List<Notice> message) throws InterruptedException {
    long droppedBefore = dropped.get();
    int rejections = 0;
    for (int failures = 0; ; failures++) {
      Sink.Failure failed = attempt(message, droppedBefore);
      if (failed == null) {
        settled.accept(message);
        dropped.addAndGet(-droppedBefore);
        if (failure != null) {
          LOG.info("{} works again", sink.name());
        }
        failure = null;
        return;
      }
      if (failure == null) {
        LOG.warn("{}: {}; trying again", sink.name(), failed.getMessage());
      }
      failure = failed.getMessage();
      if (failed.rejected && ++rejections == TRIES_WHEN_REJECTED) {
        giveUp(message);
        return;
      }
      Duration backoff = pace.multipliedBy(1L << Math.min(failures, MOST_DOUBLINGS));
      if (closedWithin(Collections.max(List.of(backoff, failed.retryAfter)))) {
        return;
      }
    }
  }

  private Sink.@Nullable Failure attempt(List<Notice> message, long droppedBefore)
      throws InterruptedException {
    try {
      sink.deliver(message, droppedBefore);
      return null;
    } catch (Sink.Failure e) {
      return e;
    } catch (RuntimeException e) {
      // Its message might hold the URL.
      return new Sink.Failure(
          "internal error (" + e.getClass().getName() + ")", Duration.ZERO, true);
    }
  }

  private boolean closedWithin(Duration time) throws InterruptedException {
    return closed.await(time.toMillis(), TimeUnit.MILLISECONDS);
  }

  int waiting() {
    return waiting.size() + sending;
  }

  /** Null while it works. */
  @Nullable String problem() {
    String reason = failure;
    return reason == null
        ? null
        : "%s: %s; notifications waiting: %d, given up: %d"
            .formatted(sink.name(), reason, waiting(), dropped.get());
  }

  /** Lets a message that is under way finish, so that the next run need not repeat it. */
  @Override
  public void close() {
    closed.countDown();
    LockSupport.unpark(thread);
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    thread.interrupt();
  }
}
