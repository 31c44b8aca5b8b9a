package org.pathproof.agent.meters;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.pathproof.model.AgentClock;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.State;

/** What is counted as it happens for one router. Any thread may use it. */
public final class RouterMeters {
  public final Histogram roundTrip = new Histogram();
  public final Histogram firstVerdict = new Histogram();
  public final Histogram delivery = new Histogram();
  public final Histogram policyAnswer = new Histogram();
  public final Map<ProbeResult.Outcome, AtomicLong> probes = counters(ProbeResult.Outcome.class);
  public final Map<State, AtomicLong> verdictChanges = counters(State.class);

  /** When a probe last told anything of a path; 0 before the first. */
  public volatile long lastProbeAt;

  private static <E extends Enum<E>> Map<E, AtomicLong> counters(Class<E> keys) {
    Map<E, AtomicLong> counters = new EnumMap<>(keys);
    EnumSet.allOf(keys).forEach(key -> counters.put(key, new AtomicLong()));
    return counters;
  }

  public void probed(ProbeResult result) {
    if (result.outcome() != ProbeResult.Outcome.LOCAL_ERROR) {
      lastProbeAt = AgentClock.now();
    }
    requireNonNull(probes.get(result.outcome())).incrementAndGet();
    if (result.roundTrip() != null) {
      roundTrip.observe(result.roundTrip());
    }
  }

  public void verdictChanged(State to) {
    requireNonNull(verdictChanges.get(to)).incrementAndGet();
  }

  public void firstVerdict(long afterMillis) {
    firstVerdict.observe(Duration.ofMillis(afterMillis));
  }

  /** Times a change of the feed, from now until it is delivered. */
  public CompletableFuture<Void> delivering(Supplier<CompletableFuture<Void>> update) {
    long start = System.nanoTime();
    return update
        .get()
        .thenRun(() -> delivery.observe(Duration.ofNanos(System.nanoTime() - start)));
  }
}
