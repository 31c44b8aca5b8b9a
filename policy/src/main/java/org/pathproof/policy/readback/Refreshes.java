package org.pathproof.policy.readback;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.policy.settings.FeedSettings;

/**
 * When the {@code refresh} command runs, and for whom.
 *
 * <p>A refresh can keep the router busy for many seconds, so requests are gathered: one waits until
 * the router has fetched the change, steering has been sent, and nothing new has come for a moment.
 *
 * <p>A router that syncs from nothing has routes that it judged on other data, or on none. Nobody
 * knows which, so all its neighbours are refreshed, unless no record can ever have reached it.
 * After a restart of the agent alone, what is {@link Owed} says which can be affected, as long as
 * the real VRPs are the same.
 */
public final class Refreshes {
  private static final long POLL_MILLIS = 50;
  private static final long QUIET_MILLIS = 300;
  private static final long SLOW_CLIENT_MILLIS = 1_000;
  private static final long LONGEST_WAIT_MILLIS = 10_000;
  private static final long FIRST_RETRY_MILLIS = 1_000;
  private static final long LAST_RETRY_MILLIS = 60_000;

  /** How it has gone. {@code error} is that of a command which has not succeeded since. */
  public record Status(long runs, long failures, int waiting, @Nullable String error) {}

  /**
   * What a later run needs to know.
   *
   * @param vrpDigest of the real VRPs that the router has acted on; {@link #UNKNOWN} if that is in
   *     doubt
   */
  public record Owed(long vrpDigest, List<IpAddress> neighbors) {
    public static final long UNKNOWN = -1;
    public static final Owed NOTHING_KNOWN = new Owed(UNKNOWN, List.of());
  }

  private static final class Pending {
    long firstAt;
    long lastAt;
    long update;
    long retryAt;
    long retryPause = FIRST_RETRY_MILLIS;
    @Nullable String error;
  }

  private final FeedSettings.Refresh mode;
  private final Means means;
  private final Map<IpAddress, Pending> pending = new LinkedHashMap<>();
  private List<IpAddress> running = List.of();
  private long startedAt;
  private long stirredAt;
  private long runs;
  private long failures;
  private long updates;

  /** Null once the router has synced. */
  private @Nullable Owed inherited = Owed.NOTHING_KNOWN;

  private long vrps = Owed.UNKNOWN;
  private boolean mayHoldRecords;
  private boolean owesAll;

  public Refreshes(FeedSettings.Refresh mode, Means means) {
    this.mode = mode;
    this.means = means;
  }

  public boolean isOn() {
    return mode != FeedSettings.Refresh.NONE;
  }

  /** The router may have an earlier run's records. */
  public void resume(Owed earlier) {
    inherited = earlier;
    mayHoldRecords = true;
  }

  public void vrpsChanged(long digest) {
    vrps = digest;
  }

  /** Call it for each update to the feed. */
  public void published(boolean hasRecords, Collection<IpAddress> affected, long now) {
    updates++;
    mayHoldRecords |= hasRecords;
    request(affected, now);
  }

  /** {@code resumed}: the router came with records of this run, or of the one that it continues. */
  public void routerSynced(boolean resumed, long now) {
    owesAll |=
        isOn()
            && mayHoldRecords
            && (!resumed || (inherited != null && vrps != inherited.vrpDigest));
    request(inherited == null ? List.of() : inherited.neighbors, now);
    inherited = null;
  }

  public void request(Collection<IpAddress> neighbors, long now) {
    for (IpAddress neighbor : isOn() ? neighbors : List.<IpAddress>of()) {
      Pending refresh = pending.computeIfAbsent(neighbor, key -> new Pending());
      refresh.firstAt = refresh.firstAt == 0 ? now : refresh.firstAt;
      refresh.lastAt = now;
      refresh.update = updates;
      stirredAt = now;
    }
  }

  /** Whether the router has all of its feed, and this neighbour no refresh to come. */
  public boolean isUpToDate(IpAddress neighbor) {
    Link link = means.link();
    return link.inSync()
        && (link.delivered() >= updates || link.clients() > 1)
        && !owesAll
        && !pending.containsKey(neighbor);
  }

  public void steeringChanged(long now) {
    stirredAt = now;
  }

  /** Starts what is due. Returns when to call again. */
  public long advance(Supplier<List<IpAddress>> allNeighbors, long now) {
    if (owesAll) {
      List<IpAddress> all = allNeighbors.get();
      request(all, now);
      owesAll = all.isEmpty();
    }
    if (pending.isEmpty() || !running.isEmpty()) {
      return Long.MAX_VALUE;
    }
    Link link = means.link();
    List<IpAddress> due =
        pending.entrySet().stream()
            .filter(entry -> isDue(entry.getValue(), link, now))
            .sorted(Comparator.comparingLong(entry -> entry.getValue().firstAt))
            .map(Map.Entry::getKey)
            .toList();
    if (due.isEmpty()) {
      return now + POLL_MILLIS;
    }
    // One at a time, so that steering can get in between.
    running = mode == FeedSettings.Refresh.EACH_NEIGHBOR ? due.subList(0, 1) : due;
    startedAt = now;
    means.refresh(running);
    return Long.MAX_VALUE;
  }

  private boolean isDue(Pending refresh, Link link, long now) {
    if (refresh.update > 0) {
      // The router must not wait for another client that has stopped reading.
      if (link.delivered() >= refresh.update
          || (link.clients() > 1 && now - refresh.lastAt >= SLOW_CLIENT_MILLIS)) {
        refresh.update = 0;
        refresh.lastAt = now;
        stirredAt = now;
      }
    }
    boolean quiet = refresh.update == 0 && !link.steering() && now - stirredAt >= QUIET_MILLIS;
    return link.inSync()
        && now >= refresh.retryAt
        && (quiet || now - refresh.firstAt >= LONGEST_WAIT_MILLIS);
  }

  /** {@code error} is null if the command succeeded. */
  public void ended(@Nullable String error, long now) {
    runs++;
    failures += error == null ? 0 : 1;
    for (IpAddress neighbor : running) {
      Pending refresh = requireNonNull(pending.get(neighbor));
      refresh.error = error;
      refresh.firstAt = now;
      if (error != null) {
        refresh.retryAt = now + refresh.retryPause;
        refresh.retryPause = Math.min(LAST_RETRY_MILLIS, 2 * refresh.retryPause);
      } else if (refresh.update == 0 && startedAt - refresh.lastAt >= QUIET_MILLIS) {
        // Otherwise the router may not have applied the latest change when the command ran.
        pending.remove(neighbor);
      }
    }
    running = List.of();
  }

  public Owed owed() {
    if (!isOn()) {
      return Owed.NOTHING_KNOWN;
    }
    boolean inDoubt = owesAll || (inherited != null && vrps != inherited.vrpDigest);
    return new Owed(
        inDoubt ? Owed.UNKNOWN : vrps,
        Stream.concat(
                inherited == null ? Stream.empty() : inherited.neighbors.stream(),
                pending.keySet().stream())
            .distinct()
            .toList());
  }

  /** Null if the router has no refresh command. */
  public @Nullable Status status() {
    return !isOn()
        ? null
        : new Status(
            runs,
            failures,
            pending.size(),
            pending.values().stream()
                .map(refresh -> refresh.error)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null));
  }
}
