package org.pathproof.routers.feed;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.AgentClock;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the {@code refresh} command for a router that does not act on its feed by itself.
 *
 * <p>A refresh can keep the router busy for many seconds, so requests are gathered: one waits until
 * the router has fetched the change, steering has been sent, and nothing new has come for a moment.
 */
public final class Refresher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Refresher.class);
  private static final long POLL_MILLIS = 50;
  private static final long QUIET_MILLIS = 300;
  private static final long LONGEST_WAIT_MILLIS = 10_000;
  private static final long FIRST_RETRY_MILLIS = 1_000;
  private static final long LAST_RETRY_MILLIS = 60_000;

  /** How it has gone. {@code error} is that of a command which has not succeeded since. */
  public record Status(long runs, long failures, int waiting, @Nullable String error) {}

  /** What a refresh waits for. */
  interface Conditions {
    /** Whether the router is connected to its feed and has all of it. Asked all the time. */
    boolean isInSync();

    boolean isSteering();
  }

  /** The refresh that one neighbour is owed. */
  private static final class PendingRefresh {
    long firstAt;
    long lastAt;
    long retryAt;
    long retryPause = FIRST_RETRY_MILLIS;
    @Nullable String error;
  }

  private final String router;
  private final RouterConfig.Refresh settings;

  private final Map<IpAddress, PendingRefresh> pending = new LinkedHashMap<>();
  private @Nullable Thread thread;
  private long lastActivityAt;
  private long runs;
  private long failures;

  Refresher(String router, RouterConfig.Refresh settings) {
    this.router = router;
    this.settings = settings;
  }

  void start(Conditions conditions) {
    thread = new Thread(() -> run(conditions), "refresh-" + router);
    thread.setDaemon(true);
    thread.start();
  }

  synchronized void request(Collection<IpAddress> neighbors) {
    long now = AgentClock.now();
    for (IpAddress neighbor : neighbors) {
      PendingRefresh refresh = pending.computeIfAbsent(neighbor, key -> new PendingRefresh());
      refresh.firstAt = refresh.firstAt == 0 ? now : refresh.firstAt;
      refresh.lastAt = now;
      lastActivityAt = now;
    }
  }

  synchronized void steeringChanged() {
    lastActivityAt = AgentClock.now();
  }

  synchronized List<IpAddress> owed() {
    return List.copyOf(pending.keySet());
  }

  public synchronized Status status() {
    return new Status(
        runs,
        failures,
        pending.size(),
        pending.values().stream()
            .map(refresh -> refresh.error)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null));
  }

  private void run(Conditions conditions) {
    try {
      while (true) {
        List<IpAddress> due = conditions.isInSync() ? due(conditions.isSteering()) : List.of();
        boolean perNeighbor =
            settings.command().stream()
                .anyMatch(word -> word.contains(RouterConfig.Refresh.NEIGHBOR));
        if (due.isEmpty()) {
          Thread.sleep(POLL_MILLIS);
        } else {
          // One at a time, so that steering can get in between.
          refresh(perNeighbor ? due.subList(0, 1) : due);
        }
      }
    } catch (InterruptedException e) {
      LOG.debug("{}: refreshing has stopped", router);
    }
  }

  /** Longest waiting first. */
  private synchronized List<IpAddress> due(boolean steering) {
    long now = AgentClock.now();
    boolean quiet = !steering && now - lastActivityAt >= QUIET_MILLIS;
    return pending.entrySet().stream()
        .filter(
            entry ->
                now >= entry.getValue().retryAt
                    && (quiet || now - entry.getValue().firstAt >= LONGEST_WAIT_MILLIS))
        .sorted(Comparator.comparingLong(entry -> entry.getValue().firstAt))
        .map(Map.Entry::getKey)
        .toList();
  }

  private void refresh(List<IpAddress> neighbors) throws InterruptedException {
    List<String> words =
        settings.command().stream()
            .map(word -> word.replace(RouterConfig.Refresh.NEIGHBOR, neighbors.get(0).toString()))
            .toList();
    long startedAt = AgentClock.now();
    String problem = ExternalCommand.run(words, settings.timeout());
    String command = Text.quoted(String.join(" ", words));
    if (problem == null) {
      LOG.info("{}: ran {}", router, command);
    } else {
      LOG.warn("{}: refresh command {} {}; it will be tried again", router, command, problem);
    }
    settle(
        neighbors,
        startedAt,
        problem == null ? null : "the refresh command " + command + " " + problem);
  }

  private synchronized void settle(
      List<IpAddress> neighbors, long startedAt, @Nullable String error) {
    long now = AgentClock.now();
    runs++;
    failures += error == null ? 0 : 1;
    for (IpAddress neighbor : neighbors) {
      PendingRefresh refresh = requireNonNull(pending.get(neighbor));
      refresh.error = error;
      refresh.firstAt = now;
      if (error != null) {
        refresh.retryAt = now + refresh.retryPause;
        refresh.retryPause = Math.min(LAST_RETRY_MILLIS, 2 * refresh.retryPause);
      } else if (startedAt - refresh.lastAt >= QUIET_MILLIS) {
        // Otherwise the router may not have applied the latest change when the command ran.
        pending.remove(neighbor);
      }
    }
  }

  @Override
  public void close() {
    if (thread != null) {
      thread.interrupt();
    }
  }
}
