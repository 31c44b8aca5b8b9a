package org.pathproof.prober;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.TokenBucket;
import org.pathproof.prober.egress.Egresses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when each attempt starts and when waiting for it ends. Only {@link #submit}, {@link
 * #retime} and {@link #status} may be called from outside the event loop.
 */
final class Scheduler {
  private static final Logger LOG = LoggerFactory.getLogger(Scheduler.class);

  private static final int QUEUE_LIMIT = 1_000_000;

  /** The burst is a hundredth of a second's attempts. */
  private static final int BURSTS_PER_SECOND = 100;

  /** Waking for every token would cost more than the probes do. */
  private static final long SHORTEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(1);

  private static final ProbeResult CLOSED = ProbeResult.localError("the prober has stopped");
  private static final ProbeResult FULL =
      ProbeResult.localError(QUEUE_LIMIT + " probes are queued already; raise the probe rate");

  private record Wait(long due, Probe probe, int number) {
    boolean isCurrent() {
      return probe.isWaiting(number);
    }
  }

  private final EventLoop loop;
  private final Transport transport;
  private volatile TokenBucket pacer;
  private final AwakeClock clock = new AwakeClock();
  private final Queue<Wait> waits = new PriorityQueue<>(Comparator.comparingLong(Wait::due));
  private final Queue<Wait> retries = new ArrayDeque<>();
  private final Queue<Probe> ended = new ArrayDeque<>();
  private final Set<Probe> inFlight = new HashSet<>();
  private @Nullable Egresses egresses;
  private String whyNoExits = "";
  private @Nullable Future<?> nextTick;
  private long lastTick;
  private boolean outOfTokens;

  private final Queue<Request> queue = new ConcurrentLinkedQueue<>();
  private final AtomicInteger queued = new AtomicInteger();
  private final AtomicBoolean awake = new AtomicBoolean();
  private final AtomicLong sent = new AtomicLong();
  private final AtomicLong failedCallbacks = new AtomicLong();
  private volatile ProbeSettings settings;
  private volatile int inFlightCount;
  private volatile int egressCount;
  private volatile List<String> problems = List.of();
  private volatile boolean closed;

  Scheduler(EventLoop loop, ProbeSettings settings, Transport transport, Duration idleLimit) {
    this.loop = loop;
    this.settings = settings;
    this.transport = transport;
    pacer = pacer(settings.rate());
    try {
      egresses = Egresses.open();
    } catch (IOException e) {
      whyNoExits = String.valueOf(e.getMessage());
    }
    keepHouse(idleLimit);
    Future<?> unused =
        loop.scheduleWithFixedDelay(() -> keepHouse(idleLimit), 1, 1, TimeUnit.SECONDS);
  }

  void submit(Request request) {
    if (queued.incrementAndGet() > QUEUE_LIMIT) {
      queued.decrementAndGet();
      if (!tryOnLoop(() -> deliver(request, FULL))) {
        deliver(request, CLOSED);
      }
      return;
    }
    queue.add(request);
    if (closed) {
      refuseQueued();
    } else if (!awake.getAndSet(true) && !tryOnLoop(() -> tickIn(0))) {
      refuseQueued();
    }
  }

  private static TokenBucket pacer(int rate) {
    return new TokenBucket(rate, Math.max(1, rate / BURSTS_PER_SECOND));
  }

  synchronized void retime(ProbeSettings changed) {
    if (changed.rate() != settings.rate()) {
      pacer = pacer(changed.rate());
    }
    settings = changed;
  }

  ProberStatus status() {
    return new ProberStatus(sent.get(), inFlightCount, queued.get(), egressCount, problems);
  }

  long stalled() {
    return clock.stalled();
  }

  void startWait(Probe probe, int number, Duration time) {
    waits.add(new Wait(clock.now() + time.toNanos(), probe, number));
  }

  void ended(Probe probe) {
    ended.add(probe);
    if (ended.size() == 1) {
      loop.execute(this::report);
    }
  }

  void close() {
    if (closed) {
      return;
    }
    closed = true;
    List.copyOf(inFlight).forEach(probe -> probe.end(CLOSED));
    report();
    refuseQueued();
    transport.close();
    if (egresses != null) {
      egresses.close();
    }
    egressCount = 0;
  }

  /**
   * Runs only as a scheduled task, so the loop has read its sockets since the previous tick. Only
   * waits that had run out by then are over: an answer that came in time is always seen first.
   */
  private void tick() {
    nextTick = null;
    if (closed) {
      return;
    }
    long heardUntil = lastTick;
    lastTick = clock.now();
    try {
      endWaits(heardUntil);
      startAttempts();
    } finally {
      publishCounts();
      planNextTick();
    }
  }

  private void endWaits(long until) {
    while (!waits.isEmpty() && (waits.element().due() <= until || !waits.element().isCurrent())) {
      Wait wait = waits.remove();
      if (wait.isCurrent() && wait.probe().mayRetry()) {
        retries.add(wait);
      } else if (wait.isCurrent()) {
        wait.probe().timeOut();
      }
    }
  }

  private void startAttempts() {
    if (egresses != null) {
      egresses.catchUp();
    }
    for (int i = 0; i < transport.batch(); i++) {
      outOfTokens = pacer.delay(System.nanoTime()) > 0;
      if (outOfTokens) {
        return;
      }
      Wait retry = retries.poll();
      if (retry != null) {
        if (retry.isCurrent()) {
          retry(retry.probe());
        }
        continue;
      }
      Request request = hasRoom() ? queue.poll() : null;
      if (request == null) {
        return;
      }
      queued.decrementAndGet();
      start(request);
    }
  }

  private void start(Request request) {
    if (request.isCancelled()) {
      deliver(request, Prober.CANCELLED);
      return;
    }
    if (egresses == null) {
      deliver(request, ProbeResult.localError(whyNoExits));
      return;
    }
    Probe probe;
    try {
      probe = new Probe(this, settings, request, egresses);
    } catch (IOException | RuntimeException e) {
      deliver(request, Probe.localError(e));
      return;
    }
    inFlight.add(probe);
    attempt(probe);
  }

  private void retry(Probe probe) {
    try {
      requireNonNull(egresses).confirm(probe.egress(), probe.validator());
      attempt(probe);
    } catch (IOException | RuntimeException e) {
      probe.end(Probe.localError(e));
    }
  }

  private void attempt(Probe probe) {
    pacer.take(System.nanoTime());
    sent.incrementAndGet();
    try {
      probe.attempt(transport);
    } catch (RuntimeException e) {
      probe.end(Probe.localError(e));
    }
  }

  private void planNextTick() {
    // While a backlog waits for tokens or room, a new request is no reason to wake the loop.
    awake.set(false);
    boolean backlog = !queue.isEmpty();
    if (backlog) {
      awake.set(true);
    } else if (inFlight.isEmpty()) {
      waits.clear();
      retries.clear();
      return;
    }
    long delay = AwakeClock.READ_INTERVAL;
    if (!waits.isEmpty()) {
      long untilDue = waits.element().due() - clock.now();
      delay = Math.min(delay, untilDue <= 0 ? 0 : Math.max(untilDue, SHORTEST_PAUSE));
    }
    if (!retries.isEmpty() || (backlog && hasRoom())) {
      long untilToken = pacer.delay(System.nanoTime());
      delay = Math.min(delay, Math.max(untilToken, outOfTokens ? SHORTEST_PAUSE : 0));
    }
    tickIn(delay);
  }

  private void tickIn(long nanos) {
    if (nextTick != null) {
      nextTick.cancel(false);
    }
    nextTick = loop.schedule(this::tick, nanos, TimeUnit.NANOSECONDS);
  }

  private void report() {
    if (ended.isEmpty()) {
      return;
    }
    Egresses open = requireNonNull(egresses);
    open.catchUp();
    for (Probe probe = ended.poll(); probe != null; probe = ended.poll()) {
      ProbeResult result;
      try {
        result = probe.judge();
      } catch (RuntimeException e) {
        result = Probe.localError(e);
      }
      open.release(probe.egress());
      inFlight.remove(probe);
      publishCounts();
      deliver(probe.request(), result);
    }
  }

  private void keepHouse(Duration idleLimit) {
    if (closed) {
      return;
    }
    List<String> found = new ArrayList<>(transport.problems());
    if (egresses == null) {
      found.add(0, whyNoExits);
    } else {
      egresses.catchUp();
      egresses.removeIdle(idleLimit);
      egresses.watchRelays();
      found.addAll(egresses.problems());
    }
    found.stream().filter(problem -> !problems.contains(problem)).forEach(LOG::warn);
    problems = List.copyOf(found);
    publishCounts();
  }

  private void publishCounts() {
    inFlightCount = inFlight.size();
    egressCount = egresses == null ? 0 : egresses.size();
  }

  private boolean hasRoom() {
    return inFlight.size() < transport.capacity();
  }

  private void refuseQueued() {
    for (Request request = queue.poll(); request != null; request = queue.poll()) {
      queued.decrementAndGet();
      deliver(request, CLOSED);
    }
  }

  private boolean tryOnLoop(Runnable task) {
    try {
      loop.execute(task);
      return true;
    } catch (RejectedExecutionException stopped) {
      return false;
    }
  }

  private void deliver(Request request, ProbeResult result) {
    try {
      request.done().accept(result);
    } catch (RuntimeException e) {
      long count = failedCallbacks.incrementAndGet();
      if (Long.bitCount(count) == 1) {
        LOG.error("Handling a probe result failed ({} so far)", count, e);
      }
    }
  }
}
