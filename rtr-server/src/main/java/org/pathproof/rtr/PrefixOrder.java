package org.pathproof.rtr;

import java.util.Comparator;
import java.util.Iterator;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Vrp;

/**
 * One family's records in version 2's order: by address, maximum length, length and AS. That
 * differs from their natural order only within one address, so it sorts no more than that at a
 * time.
 */
final class PrefixOrder implements Iterator<Vrp> {
  private static final Comparator<Vrp> WITHIN_ADDRESS =
      Comparator.comparingInt(Vrp::maxLength).thenComparing(Comparator.naturalOrder());

  private final Iterator<Vrp> source;
  private final Family family;
  private final Queue<Vrp> sameAddress;
  private @Nullable Vrp ahead;

  private PrefixOrder(Iterable<Vrp> source, Family family, Comparator<Vrp> order) {
    this.source = source.iterator();
    this.family = family;
    this.sameAddress = new PriorityQueue<>(order);
    advance();
  }

  static Iterator<Vrp> ascending(Iterable<Vrp> ascending, Family family) {
    return new PrefixOrder(ascending, family, WITHIN_ADDRESS);
  }

  static Iterator<Vrp> descending(Iterable<Vrp> descending, Family family) {
    return new PrefixOrder(descending, family, WITHIN_ADDRESS.reversed());
  }

  @Override
  public boolean hasNext() {
    return ahead != null || !sameAddress.isEmpty();
  }

  @Override
  public Vrp next() {
    if (sameAddress.isEmpty() && ahead != null) {
      IpAddress address = ahead.prefix().address();
      while (ahead != null && ahead.prefix().address().equals(address)) {
        sameAddress.add(ahead);
        advance();
      }
    }
    return sameAddress.remove();
  }

  private void advance() {
    do {
      ahead = source.hasNext() ? source.next() : null;
    } while (ahead != null && ahead.prefix().family() != family);
  }
}
