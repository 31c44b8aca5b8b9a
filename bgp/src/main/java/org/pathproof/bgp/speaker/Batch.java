package org.pathproof.bgp.speaker;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;

/** Routes that wait to be sent with the same attributes. Any of them can leave in constant time. */
final class Batch {
  /** The attributes are null for withdrawals. */
  record Key(Family family, @Nullable PathAttributes attributes) {}

  /** One prefix of the Adj-RIB-Out. */
  static final class Route {
    final Prefix prefix;
    @Nullable PathAttributes wanted;
    @Nullable PathAttributes sent;

    /** This connection cannot carry the wanted attributes. */
    boolean refused;

    /** The peer has asked for the route again. */
    boolean requested;

    /** End-of-RIB waits for it. */
    boolean initial;

    @Nullable Batch batch;
    private @Nullable Route previous;
    private @Nullable Route next;

    Route(Prefix prefix) {
      this.prefix = prefix;
    }
  }

  final Key key;
  private @Nullable Route first;
  private @Nullable Route last;

  Batch(Key key) {
    this.key = key;
  }

  @Nullable Route first() {
    return first;
  }

  void add(Route route) {
    route.batch = this;
    route.previous = last;
    if (last == null) {
      first = route;
    } else {
      last.next = route;
    }
    last = route;
  }

  void remove(Route route) {
    if (route.previous == null) {
      first = route.next;
    } else {
      route.previous.next = route.next;
    }
    if (route.next == null) {
      last = route.previous;
    } else {
      route.next.previous = route.previous;
    }
    route.batch = null;
    route.previous = null;
    route.next = null;
  }
}
