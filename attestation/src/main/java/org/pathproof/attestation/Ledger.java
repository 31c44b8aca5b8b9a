package org.pathproof.attestation;

import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;

/** What this AS vouches for toward some receivers. One thread writes it, and any may follow it. */
public final class Ledger {
  private static final Duration WRITER_PATIENCE = Duration.ofSeconds(3);

  private final Map<Prefix, List<PathClaim>> claims = new ConcurrentHashMap<>();
  private final List<Follower> followers = new CopyOnWriteArrayList<>();
  private volatile boolean complete;
  private volatile long confirmedAt;

  public void put(Prefix prefix, List<PathClaim> current) {
    List<PathClaim> before =
        current.isEmpty() ? claims.remove(prefix) : claims.put(prefix, current);
    if (!current.equals(before == null ? List.of() : before)) {
      followers.forEach(follower -> follower.changed(prefix));
    }
  }

  public List<PathClaim> get(Prefix prefix) {
    return claims.getOrDefault(prefix, List.of());
  }

  /** Whether every export is known and judged, so that a missing claim means something. */
  public boolean isComplete() {
    return complete && System.nanoTime() - confirmedAt < WRITER_PATIENCE.toNanos();
  }

  /** It must be repeated every second, so that a writer that hangs vouches for no absence. */
  public void setComplete(boolean nowComplete) {
    confirmedAt = System.nanoTime();
    complete = nowComplete;
  }

  public int size() {
    return claims.size();
  }

  /** It starts with everything. */
  public Follower follow() {
    Follower follower = new Follower();
    followers.add(follower);
    follower.startOver();
    return follower;
  }

  /** One reader's place. However slow it is, it owes each prefix only once. */
  public final class Follower implements AutoCloseable {
    private final Set<Prefix> changed = new LinkedHashSet<>();
    private Iterator<Prefix> unsent = Collections.emptyIterator();
    private CompletableFuture<?> awaited = new CompletableFuture<>();

    public synchronized void startOver() {
      unsent = claims.keySet().iterator();
    }

    private synchronized void changed(Prefix prefix) {
      changed.add(prefix);
      awaited.complete(null);
    }

    /** The next entry that it has not had; null if there is none now. */
    public synchronized @Nullable Entry poll() {
      Iterator<Prefix> source = changed.isEmpty() ? unsent : changed.iterator();
      if (!source.hasNext()) {
        return null;
      }
      Prefix prefix = source.next();
      changed.remove(prefix);
      return new Entry(prefix, get(prefix));
    }

    /** Completes, on the writer's thread, when there is an entry. */
    public synchronized CompletableFuture<?> nextEntry() {
      awaited = new CompletableFuture<>();
      if (!changed.isEmpty() || unsent.hasNext()) {
        awaited.complete(null);
      }
      return awaited;
    }

    @Override
    public void close() {
      followers.remove(this);
    }
  }
}
