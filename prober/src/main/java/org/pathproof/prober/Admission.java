package org.pathproof.prober;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.pathproof.model.IpAddress;
import org.pathproof.model.TokenBucket;

/** Applies {@link ServerLimits}, in bounded memory. Thread-safe. */
final class Admission {
  /** Beyond this the least recent source is forgotten, and only the total rate holds it back. */
  static final int REMEMBERED_SOURCES = 65_536;

  private final ServerLimits limits;
  private final LongSupplier nanoTime;
  private final TokenBucket totalRate;
  private final Map<IpAddress, TokenBucket> rates = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<IpAddress, Integer> open = new HashMap<>();
  private int totalOpen;

  Admission(ServerLimits limits, LongSupplier nanoTime) {
    this.limits = limits;
    this.nanoTime = nanoTime;
    totalRate = new TokenBucket(limits.rate(), limits.rate());
  }

  /** If true, call {@link #leave} when the connection ends. A refusal uses up no allowance. */
  synchronized boolean enter(IpAddress client) {
    long now = nanoTime.getAsLong();
    IpAddress source = sourceOf(client);
    TokenBucket rate = rates.get(source);
    if (totalOpen >= limits.connections()
        || open.getOrDefault(source, 0) >= limits.connectionsPerSource()
        || totalRate.delay(now) > 0
        || (rate != null && rate.delay(now) > 0)) {
      return false;
    }
    if (rate == null) {
      rate = new TokenBucket(limits.ratePerSource(), limits.ratePerSource());
      rates.put(source, rate);
      if (rates.size() > REMEMBERED_SOURCES) {
        rates.remove(rates.keySet().iterator().next());
      }
    }
    rate.take(now);
    totalRate.take(now);
    open.merge(source, 1, Integer::sum);
    totalOpen++;
    return true;
  }

  synchronized void leave(IpAddress client) {
    open.computeIfPresent(sourceOf(client), (source, count) -> count == 1 ? null : count - 1);
    totalOpen--;
  }

  private static IpAddress sourceOf(IpAddress client) {
    return new IpAddress(client.family(), client.high(), 0);
  }
}
