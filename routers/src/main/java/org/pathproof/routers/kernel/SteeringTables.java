package org.pathproof.routers.kernel;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.Hop;
import org.pathproof.linux.NameLock;
import org.pathproof.linux.Netlink;
import org.pathproof.linux.Routes;
import org.pathproof.linux.Rule;
import org.pathproof.model.Family;
import org.pathproof.model.Prefix;

/**
 * The steered routes of one agent, and the rules that lead its mark to them. IPv6 has one {@link
 * Ipv6Table}, and IPv4 a table for each prefix length. From the longest length to the shortest,
 * they read:
 *
 * <pre>
 * 32765: fwmark MARK lookup main suppress_prefixlength 24
 * 32765: fwmark MARK lookup MARK+24
 * </pre>
 *
 * So a longer route in the main table always wins, of whatever protocol and however new, and the
 * operator's own rules come first. Without the mark, all of it does nothing.
 */
final class SteeringTables implements AutoCloseable {
  private static final int SLOTS = 16;
  private static final int FIRST_MARK = 0x6000_0000;
  private static final int SLOT_SHIFT = 24;
  private static final int PRIORITY = 32765;
  private static final int IPV6_TABLE = 128;
  private static final int METRIC = 1;

  private record Length(Family family, int bits) {}

  private static final Comparator<Length> LONGEST_FIRST =
      Comparator.comparing(Length::family).thenComparingInt(length -> -length.bits);

  final int slot;
  final int mark;
  private final NameLock lock;
  private final Netlink netlink;
  private final Routes routes;
  private final Set<Prefix> steered = new HashSet<>();
  private @Nullable Ipv6Table ipv6;
  private final Map<Length, Integer> counts = new TreeMap<>(LONGEST_FIRST);
  private List<Length> ruled = List.of();

  private SteeringTables(Netlink netlink, int slot, NameLock lock) {
    this.netlink = netlink;
    this.slot = slot;
    this.lock = lock;
    mark = FIRST_MARK + (slot << SLOT_SHIFT);
    routes = new Routes(netlink);
  }

  /** Takes a free slot, and removes what a killed agent left in it. */
  static SteeringTables open(Netlink netlink) throws IOException {
    for (int slot = 0; slot < SLOTS; slot++) {
      NameLock lock = NameLock.tryLock("pathproof/steer/" + slot);
      if (lock != null) {
        SteeringTables tables = new SteeringTables(netlink, slot, lock);
        try {
          tables.clean();
          return tables;
        } catch (ErrnoException e) {
          lock.close();
          throw e;
        }
      }
    }
    throw new IOException(SLOTS + " agents already steer in this network namespace");
  }

  private void clean() throws ErrnoException {
    for (Rule rule : Rule.tagged(netlink)) {
      if (rule.mark() == mark) {
        rule.remove(netlink);
      }
    }
    for (Routes.Own route : routes.tagged()) {
      if (route.table() >>> SLOT_SHIFT == mark >>> SLOT_SHIFT) {
        routes.remove(route);
      }
    }
  }

  void put(Prefix prefix, Hop hop) throws ErrnoException {
    if (prefix.family() == Family.IPV6) {
      ipv6 = ipv6 != null ? ipv6 : new Ipv6Table(routes, this::route);
      ipv6.put(prefix, hop);
    } else {
      routes.set(route(prefix), hop);
    }
    if (steered.add(prefix)) {
      counts.merge(lengthOf(prefix), 1, Integer::sum);
    }
    if (!ruled.contains(lengthOf(prefix))) {
      writeRules();
    }
  }

  /** Its rules stay until {@link #keepUp}. */
  void remove(Prefix prefix) throws ErrnoException {
    if (steered.remove(prefix)) {
      counts.computeIfPresent(lengthOf(prefix), (length, count) -> count == 1 ? null : count - 1);
      if (prefix.family() == Family.IPV6) {
        requireNonNull(ipv6).remove(prefix);
      } else {
        routes.remove(route(prefix));
      }
    }
  }

  /** Call it every second. */
  void keepUp() throws ErrnoException {
    if (ipv6 != null) {
      ipv6.followMainTable();
    }
    if (ruled.size() > counts.size()) {
      writeRules();
    }
  }

  /**
   * Puts the rules after all others of their priority. The old ones go last, and from the end, so
   * that a packet always meets a whole sequence.
   */
  void writeRules() throws ErrnoException {
    List<Rule> old = rules(ruled);
    ruled = List.of();
    List<Length> lengths = List.copyOf(counts.keySet());
    for (Rule rule : rules(lengths)) {
      rule.append(netlink);
    }
    ruled = lengths;
    Collections.reverse(old);
    for (Rule rule : old) {
      rule.remove(netlink);
    }
  }

  /**
   * Where IPv6 routes share a next-hop object, the kernel denies knowing any of them after one has
   * gone, until some route is added. So this adds one that leads nowhere, in a table that no rule
   * names.
   */
  void renewIpv6Answers() throws ErrnoException {
    routes.setException(Routes.Own.byDefault(Family.IPV6, mark + IPV6_TABLE + 1, METRIC));
  }

  /** For when someone else may have removed some of them. */
  void restoreRules() throws ErrnoException {
    List<Rule> own = Rule.tagged(netlink).stream().filter(rule -> rule.mark() == mark).toList();
    if (own.size() != rules(ruled).size()) {
      for (Rule rule : own) {
        rule.remove(netlink);
      }
      ruled = List.of();
    }
    writeRules();
  }

  private List<Rule> rules(List<Length> lengths) {
    List<Rule> rules = new ArrayList<>();
    for (Length length : lengths) {
      if (length.family == Family.IPV4) {
        rules.add(
            new Rule(length.family, PRIORITY, mark, -1)
                .lookUp(Routes.MAIN_TABLE)
                .ifLongerThan(length.bits));
      }
      rules.add(new Rule(length.family, PRIORITY, mark, -1).lookUp(mark + length.bits));
    }
    return rules;
  }

  Set<Family> families() {
    return counts.keySet().stream().map(Length::family).collect(Collectors.toSet());
  }

  private static Length lengthOf(Prefix prefix) {
    return new Length(
        prefix.family(), prefix.family() == Family.IPV6 ? IPV6_TABLE : prefix.length());
  }

  private Routes.Own route(Prefix prefix) {
    return new Routes.Own(prefix, mark + lengthOf(prefix).bits, METRIC);
  }

  @Override
  public void close() throws ErrnoException {
    if (ipv6 != null) {
      ipv6.close();
    }
    try (lock) {
      clean();
    }
  }
}
