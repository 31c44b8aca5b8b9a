package org.pathproof.attestation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.Prefix;

/** What one neighbour's agent vouches for. One thread writes it, and any may read it. */
public final class Vouchers {
  /** Several times the Internet's table. */
  public static final int MOST_PREFIXES = 5_000_000;

  private record Held(List<PathClaim> claims, long expiresAt, int connection) {}

  private final Map<Prefix, Held> held = new ConcurrentHashMap<>();
  private final Map<Family, Integer> sizes = new ConcurrentHashMap<>();
  private final Consumer<List<Prefix>> changed;
  private int connection;
  private boolean swept;
  private long nextExpiry = Long.MAX_VALUE;
  private volatile long completeAt;

  /** {@code changed} hears of prefixes on the writer's thread, and may block it. */
  public Vouchers(Consumer<List<Prefix>> changed) {
    this.changed = changed;
  }

  /** The claim for a path in its essence; null if there is none. */
  public @Nullable PathClaim find(Prefix prefix, AsPath essence) {
    Held entry = held.get(prefix);
    for (PathClaim claim : entry == null ? List.<PathClaim>of() : entry.claims) {
      if (claim.path().equals(essence)) {
        return claim;
      }
    }
    return null;
  }

  /** When the signer last said that this is all; 0 unless it still stands by that. */
  public long completeAt() {
    return completeAt;
  }

  public int size() {
    return held.size();
  }

  public int size(Family family) {
    return sizes.getOrDefault(family, 0);
  }

  /** What is held stays until it expires, or the next connection has sent everything. */
  public void disconnected() {
    completeAt = 0;
    connection++;
    swept = false;
  }

  /** Returns false, and changes nothing, if the entries might not fit. */
  public boolean add(List<Entry> entries, long expiresAt) {
    if (held.size() + entries.size() > MOST_PREFIXES) {
      return false;
    }
    List<Prefix> different = new ArrayList<>();
    for (Entry entry : entries) {
      Held before =
          entry.claims().isEmpty()
              ? held.remove(entry.prefix())
              : held.put(entry.prefix(), new Held(entry.claims(), expiresAt, connection));
      count(entry.prefix(), (entry.claims().isEmpty() ? 0 : 1) - (before == null ? 0 : 1));
      if (!entry.claims().equals(before == null ? List.of() : before.claims)) {
        different.add(entry.prefix());
      }
    }
    nextExpiry = Math.min(nextExpiry, expiresAt);
    changed.accept(different);
    return true;
  }

  /** The signer has sent all that it has. {@code complete}: it also knows all of its exports. */
  public void caughtUp(boolean complete, long now) {
    if (complete && !swept) {
      removeIf(entry -> entry.connection != connection);
      swept = true;
    }
    completeAt = complete ? now : 0;
  }

  public void expire(long wallClock) {
    if (wallClock >= nextExpiry) {
      removeIf(entry -> entry.expiresAt <= wallClock);
      nextExpiry = held.values().stream().mapToLong(Held::expiresAt).min().orElse(Long.MAX_VALUE);
    }
  }

  public void clear() {
    removeIf(entry -> true);
  }

  private void removeIf(Predicate<Held> condition) {
    List<Prefix> gone =
        held.entrySet().stream()
            .filter(entry -> condition.test(entry.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    gone.forEach(held::remove);
    gone.forEach(prefix -> count(prefix, -1));
    changed.accept(gone);
  }

  private void count(Prefix prefix, int change) {
    sizes.merge(prefix.family(), change, Integer::sum);
  }
}
