package org.pathproof.api.metrics;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.Agent;
import org.pathproof.agent.Router;
import org.pathproof.model.AgentClock;

/** Takes readings of the agent, for metrics, health and trends. Call it on its own thread. */
public final class Monitor {
  private static final long PATIENCE_MILLIS = 5_000;

  /** Anyone may ask for the health, and that must not give the policy work. */
  private static final long HEALTH_AGE_MILLIS = 1_000;

  /** From good to bad. */
  public enum Health {
    OK,
    WARNING,
    ALARM,
    STALLED
  }

  private record Round(
      long askedAt,
      Map<Router, CompletableFuture<?>> answers,
      CompletableFuture<Reading> reading) {}

  private final Agent agent;
  private final Supplier<CompletableFuture<Reading>> reader;
  private final ScheduledExecutorService thread;
  private final Trends trends = new Trends();
  private final NeighborTrends neighborTrends = new NeighborTrends();
  private @Nullable Round round;

  public Monitor(
      Agent agent, Supplier<CompletableFuture<Reading>> reader, ScheduledExecutorService thread) {
    this.agent = agent;
    this.reader = reader;
    this.thread = thread;
  }

  /** Keeps the trends until the thread ends. */
  public void start() {
    var unused =
        thread.scheduleAtFixedRate(() -> ask(0), 0, Trends.STEP_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** A round that is still open is shared, so that questions never pile up on a stalled policy. */
  private Round ask(long oldestMillis) {
    long now = AgentClock.now();
    if (round == null || (round.reading.isDone() && now - round.askedAt >= oldestMillis)) {
      Map<Router, CompletableFuture<?>> answers = new HashMap<>();
      agent.routers().forEach(router -> answers.put(router, timeAnswer(router)));
      round = new Round(now, answers, reader.get().thenApplyAsync(this::remember, thread));
    }
    return round;
  }

  private static CompletableFuture<?> timeAnswer(Router router) {
    long start = System.nanoTime();
    return router
        .call(policy -> Duration.ofNanos(System.nanoTime() - start))
        .thenAccept(router.meters().policyAnswer::observe);
  }

  private Reading remember(Reading reading) {
    long now = AgentClock.now();
    trends.add(Trends.Point.of(now, reading.status()));
    neighborTrends.add(now, reading.neighbors());
    return reading;
  }

  /** Empty if a policy has not answered in time. */
  private static CompletableFuture<Optional<Reading>> await(Round round) {
    return round
        .reading
        .thenApply(Optional::of)
        .completeOnTimeout(
            Optional.empty(),
            round.askedAt + PATIENCE_MILLIS - AgentClock.now(),
            TimeUnit.MILLISECONDS);
  }

  public CompletableFuture<Health> health() {
    return await(ask(HEALTH_AGE_MILLIS))
        .thenApply(reading -> reading.map(Monitor::health).orElse(Health.STALLED));
  }

  private static Health health(Reading reading) {
    if (!reading.status().alarms().isEmpty()) {
      return Health.ALARM;
    }
    return reading.status().problems().isEmpty() ? Health.OK : Health.WARNING;
  }

  /** While a policy is stalled, it has only what can be known without asking one. */
  public CompletableFuture<String> metrics() {
    Round asked = ask(0);
    return await(asked)
        .thenApplyAsync(
            reading -> {
              Exposition out = new Exposition();
              LiveMetrics.write(
                  out, agent, router -> requireNonNull(asked.answers.get(router)).isDone());
              reading.ifPresent(present -> StatusMetrics.write(out, present));
              ProcessMetrics.write(out);
              return out.toString();
            },
            thread);
  }

  public Trends.Chart trends(Duration range) {
    return trends.chart(AgentClock.now(), range);
  }

  public NeighborTrends.Chart neighborTrends() {
    return neighborTrends.chart();
  }
}
