package org.pathproof.linux;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.pathproof.model.Family;
import org.pathproof.model.Prefix;

/**
 * Follows which IPv6 prefixes the main table has. It may keep one that is gone, but lacks none that
 * it has been told of.
 */
public final class Ipv6Prefixes implements AutoCloseable {
  private static final String ACTION = "watch the IPv6 routes";
  private static final int RTNLGRP_IPV6_ROUTE = 11;

  private static final int BUFFER_BYTES = 16 << 20;
  private static final int MOST_DOUBTED = 10_000;

  private final Routes routes;
  private final Netlink notifications = Netlink.routing();
  private NavigableSet<Prefix> prefixes = new TreeSet<>();

  /** A route to these was removed, which need not have been the last. */
  private final NavigableSet<Prefix> doubted = new TreeSet<>();

  private boolean missedSome;

  public Ipv6Prefixes(Routes routes) throws ErrnoException {
    this.routes = routes;
    notifications.subscribe(ACTION, List.of(RTNLGRP_IPV6_ROUTE));
    var unused = Libc.trySet(notifications.fd, Libc.SOL_SOCKET, Libc.SO_RCVBUFFORCE, BUFFER_BYTES);
    try {
      readAnew();
    } catch (ErrnoException e) {
      close();
      throw e;
    }
  }

  /** Takes in what has changed, and returns the prefixes that are new. */
  public List<Prefix> follow() throws ErrnoException {
    List<Prefix> added = new ArrayList<>();
    while (Libc.awaitInput(notifications.fd, 0)) {
      try {
        for (Netlink.Reply notice : notifications.receive(ACTION, Routes.HEADER_SIZE)) {
          if (Routes.isInMainTable(notice.body(), Family.IPV6)) {
            Prefix prefix = Routes.prefixOf(notice.body(), Family.IPV6);
            if (notice.type() != Routes.RTM_NEWROUTE) {
              doubted.add(prefix);
            } else {
              doubted.remove(prefix);
              if (prefixes.add(prefix)) {
                added.add(prefix);
              }
            }
          }
        }
      } catch (ErrnoException e) {
        if (!e.is(ErrnoException.ENOBUFS)) {
          throw e;
        }
        missedSome = true;
      }
    }
    return added;
  }

  /** Whether {@link #readAnew} might tell otherwise of the prefixes that matter. */
  public boolean isInDoubt(Predicate<Prefix> matters) {
    return missedSome || doubted.stream().anyMatch(matters) || doubted.size() > MOST_DOUBTED;
  }

  /** Takes time in proportion to the table. */
  public void readAnew() throws ErrnoException {
    var unused = follow();
    prefixes = routes.inMainTable(Family.IPV6);
    doubted.clear();
    missedSome = false;
  }

  public boolean has(Prefix prefix) {
    return prefixes.contains(prefix);
  }

  public List<Prefix> moreSpecificThan(Prefix prefix) {
    return List.copyOf(prefixes.subSet(prefix, false, prefix.lastWithin(), true));
  }

  @Override
  public void close() {
    notifications.close();
  }
}
