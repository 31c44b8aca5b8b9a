package org.pathproof.routers.kernel;

import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.Hop;
import org.pathproof.linux.Ipv6Prefixes;
import org.pathproof.linux.Routes;
import org.pathproof.model.AgentClock;
import org.pathproof.model.Prefix;

/**
 * The steered IPv6 routes, with an exception for each more-specific that the main table has under
 * them.
 *
 * <p>A rule cannot do that here as it does for IPv4: where routes share a next-hop object, as FRR's
 * do, the kernel takes the length of whichever of them was used first.
 */
final class Ipv6Table implements AutoCloseable {
  private static final long REREAD_PAUSE_MILLIS = 5_000;

  private final Routes routes;
  private final Function<Prefix, Routes.Own> own;
  private final Ipv6Prefixes main;
  private final Set<Prefix> steered = new HashSet<>();
  private final NavigableSet<Prefix> exceptions = new TreeSet<>();
  private long rereadAt;

  Ipv6Table(Routes routes, Function<Prefix, Routes.Own> own) throws ErrnoException {
    this.routes = routes;
    this.own = own;
    main = new Ipv6Prefixes(routes);
  }

  void put(Prefix prefix, Hop hop) throws ErrnoException {
    settle(main.follow());
    boolean isNew = steered.add(prefix);
    try {
      settle(main.moreSpecificThan(prefix));
      routes.set(own.apply(prefix), hop);
      exceptions.remove(prefix);
    } catch (ErrnoException e) {
      if (isNew) {
        steered.remove(prefix);
      }
      throw e;
    }
  }

  void remove(Prefix prefix) throws ErrnoException {
    steered.remove(prefix);
    if (isExcepted(prefix)) {
      settle(List.of(prefix));
    } else {
      routes.remove(own.apply(prefix));
    }
    settle(List.copyOf(exceptions.subSet(prefix, false, prefix.lastWithin(), true)));
  }

  /** Call it every second. */
  void followMainTable() throws ErrnoException {
    settle(main.follow());
    if (AgentClock.now() >= rereadAt && main.isInDoubt(this::isUnderSteered)) {
      main.readAnew();
      rereadAt = AgentClock.now() + REREAD_PAUSE_MILLIS;
      settle(List.copyOf(exceptions));
      for (Prefix prefix : steered) {
        settle(main.moreSpecificThan(prefix));
      }
    }
  }

  private void settle(List<Prefix> prefixes) throws ErrnoException {
    for (Prefix prefix : prefixes) {
      boolean due = isExcepted(prefix);
      if (due && !exceptions.contains(prefix)) {
        routes.setException(own.apply(prefix));
        exceptions.add(prefix);
      } else if (!due && !steered.contains(prefix) && exceptions.remove(prefix)) {
        routes.remove(own.apply(prefix));
      }
    }
  }

  private boolean isExcepted(Prefix prefix) {
    return !steered.contains(prefix) && main.has(prefix) && isUnderSteered(prefix);
  }

  private boolean isUnderSteered(Prefix prefix) {
    return !steered.isEmpty()
        && IntStream.range(0, prefix.length())
            .anyMatch(length -> steered.contains(Prefix.of(prefix.address(), length)));
  }

  @Override
  public void close() {
    main.close();
  }
}
