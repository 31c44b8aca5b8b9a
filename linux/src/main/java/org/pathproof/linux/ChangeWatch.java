package org.pathproof.linux;

import java.util.List;

/**
 * Hears of changes to links, addresses and rules. Routes are left out: a router changes millions.
 */
public final class ChangeWatch implements AutoCloseable {
  /** The multicast groups of links, and of the addresses and rules of both families. */
  private static final List<Integer> GROUPS = List.of(1, 5, 9, 8, 19);

  private static final String ACTION = "watch the network configuration";

  private final Netlink own;
  private final Netlink notifications = Netlink.routing();

  /** Changes that are made through {@code own} do not count. */
  public ChangeWatch(Netlink own) throws ErrnoException {
    this.own = own;
    notifications.subscribe(ACTION, GROUPS);
  }

  /** Whether anyone else may have changed something since the last call. */
  public boolean othersChangedSomething() {
    boolean changed = false;
    while (Libc.awaitInput(notifications.fd, 0)) {
      try {
        changed |= notifications.receive(ACTION, 0).get(0).port() != own.port();
      } catch (ErrnoException e) {
        if (!e.is(ErrnoException.ENOBUFS)) {
          return true;
        }
        changed = true;
      }
    }
    return changed;
  }

  @Override
  public void close() {
    notifications.close();
  }
}
