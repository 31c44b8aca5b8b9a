package org.pathproof.agent;

import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AgentClock;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RouteSink;
import org.pathproof.policy.RouterPolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that owns a router's policy.
 *
 * <p>Probe results and queries go ahead of route events, so a table that is pouring in delays
 * neither. Route events wait in a bounded queue that pushes back on the router. Queries are refused
 * when too many wait. Other inputs are bounded by who sends them: each probe has one result, and
 * each of the agent's own threads waits for its call.
 */
final class PolicyLoop implements RouteSink, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PolicyLoop.class);
  private static final int PAUSE_ABOVE_EVENTS = 8_192;
  private static final int RESUME_BELOW_EVENTS = 4_096;
  static final int MOST_QUERIES = 4_096;
  private static final int TASKS_PER_TURN = 1_024;
  private static final long PAUSE_AFTER_FAULT_MILLIS = 100;
  private static final long STOP_MILLIS = 2_000;
  private static final long LONGEST_SLEEP_MILLIS = 1_000;

  private record Batch(List<RouteEvent> events, int weight) {}

  private final Queue<Batch> batches = new ConcurrentLinkedQueue<>();
  private final Queue<Consumer<RouterPolicy>> tasks = new ConcurrentLinkedQueue<>();
  private final Queue<Consumer<RouterPolicy>> slices = new ConcurrentLinkedQueue<>();
  private final Semaphore queryPlaces = new Semaphore(MOST_QUERIES);
  private final AtomicInteger queuedEvents = new AtomicInteger();
  private final AtomicReference<@Nullable Runnable> pausedSender = new AtomicReference<>();
  private final Set<String> loggedFaults = new HashSet<>();
  private final AtomicLong faults = new AtomicLong();
  private final String name;
  private volatile @Nullable Thread thread;
  private volatile boolean closed;
  private volatile long lastEventAt;
  private final AtomicLong turns = new AtomicLong();

  PolicyLoop(String name) {
    this.name = name;
  }

  /** What has been queued until now waits for this. */
  void start(RouterPolicy policy) {
    Thread owner = new Thread(() -> run(policy), "policy-" + name);
    owner.setDaemon(true);
    thread = owner;
    owner.start();
  }

  @Override
  public boolean offer(List<RouteEvent> events, Runnable resume) {
    int weight = 0;
    for (RouteEvent event : events) {
      weight += event.weight();
    }
    boolean full = queuedEvents.addAndGet(weight) > PAUSE_ABOVE_EVENTS;
    if (full) {
      pausedSender.set(resume);
    }
    lastEventAt = AgentClock.now();
    batches.add(new Batch(events, weight));
    LockSupport.unpark(thread);
    return !full;
  }

  void execute(Consumer<RouterPolicy> task) {
    tasks.add(task);
    LockSupport.unpark(thread);
  }

  <T> CompletableFuture<T> call(Function<RouterPolicy, T> task) {
    return call(tasks, task);
  }

  private <T> CompletableFuture<T> call(
      Queue<Consumer<RouterPolicy>> queue, Function<RouterPolicy, T> task) {
    CompletableFuture<T> result = new CompletableFuture<>();
    queue.add(
        policy -> {
          try {
            result.complete(task.apply(policy));
          } catch (RuntimeException e) {
            result.completeExceptionally(e);
            throw e;
          }
        });
    LockSupport.unpark(thread);
    return result;
  }

  /** Fails with a {@link RejectedExecutionException} if too many wait. */
  <T> CompletableFuture<T> query(Function<RouterPolicy, T> task) {
    return query(tasks, task);
  }

  private <T> CompletableFuture<T> query(
      Queue<Consumer<RouterPolicy>> queue, Function<RouterPolicy, T> task) {
    if (!queryPlaces.tryAcquire()) {
      return CompletableFuture.failedFuture(
          new RejectedExecutionException(
              MOST_QUERIES + " queries already wait for router " + name + "; try again later"));
    }
    return call(
        queue,
        policy -> {
          queryPlaces.release();
          return task.apply(policy);
        });
  }

  /** A turn runs one slice, so however many walks of the table there are, all else goes on. */
  <T> CompletableFuture<T> slice(Function<RouterPolicy, T> task) {
    return query(slices, task);
  }

  /** 0 before the first. */
  long lastEventAt() {
    return lastEventAt;
  }

  int queuedEvents() {
    return queuedEvents.get();
  }

  int queuedTasks() {
    return tasks.size() + slices.size();
  }

  boolean isRunning() {
    Thread owner = thread;
    return owner != null && owner.isAlive();
  }

  /** Like {@link #execute}, for a sender that waits until it is done. */
  CompletableFuture<?> submit(Consumer<RouterPolicy> task) {
    return call(
        policy -> {
          task.accept(policy);
          return true;
        });
  }

  /** It rises at least once a second, unless the thread is stuck or dead. */
  long turns() {
    return turns.get();
  }

  /** The number of internal errors so far. */
  long faults() {
    return faults.get();
  }

  private void run(RouterPolicy policy) {
    while (!closed) {
      turns.incrementAndGet();
      long due;
      try {
        due = policy.advance(AgentClock.now());
      } catch (RuntimeException e) {
        fault(e);
        due = AgentClock.now() + PAUSE_AFTER_FAULT_MILLIS;
      }
      if (batches.isEmpty() && tasks.isEmpty() && slices.isEmpty()) {
        LockSupport.parkNanos(
            TimeUnit.MILLISECONDS.toNanos(Math.min(LONGEST_SLEEP_MILLIS, due - AgentClock.now())));
      }
      runTasks(policy, tasks, TASKS_PER_TURN);
      applyBatch(policy);
      runTasks(policy, slices, 1);
    }
  }

  private void runTasks(RouterPolicy policy, Queue<Consumer<RouterPolicy>> queue, int most) {
    for (int i = 0; i < most && !queue.isEmpty(); i++) {
      try {
        queue.remove().accept(policy);
      } catch (RuntimeException e) {
        fault(e);
      }
    }
  }

  private void applyBatch(RouterPolicy policy) {
    Batch batch = batches.poll();
    if (batch == null) {
      return;
    }
    long now = AgentClock.now();
    for (RouteEvent event : batch.events()) {
      try {
        policy.apply(event, now);
      } catch (RuntimeException e) {
        fault(e);
      }
    }
    Runnable resume =
        queuedEvents.addAndGet(-batch.weight()) < RESUME_BELOW_EVENTS
            ? pausedSender.getAndSet(null)
            : null;
    if (resume != null) {
      resume.run();
    }
  }

  private void fault(RuntimeException e) {
    faults.incrementAndGet();
    StackTraceElement[] trace = e.getStackTrace();
    if (loggedFaults.add(e.getClass() + (trace.length == 0 ? "" : trace[0].toString()))) {
      LOG.error("policy-{}: internal error; repeats of it are only counted", name, e);
    }
  }

  @Override
  public void close() {
    closed = true;
    Thread owner = thread;
    if (owner == null) {
      return;
    }
    LockSupport.unpark(owner);
    try { // Its last turn may still use the feed and the prober, which are closed next.
      owner.join(STOP_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
