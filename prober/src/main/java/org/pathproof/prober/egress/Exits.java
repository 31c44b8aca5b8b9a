package org.pathproof.prober.egress;

import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Egress;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.Text;
import org.pathproof.prober.linux.ErrnoException;
import org.pathproof.prober.linux.Netlink;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The exits in use: installs them, checks them against the kernel, and removes them. */
public final class Exits implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Exits.class);

  /**
   * Links, and the addresses and rules of both families. Routes are left out: a router changes
   * millions, and losing one of ours can only make a send fail.
   */
  private static final int[] WATCHED_GROUPS = {1, 5, 9, 8, 19};

  private record Key(Egress egress, Family family) {}

  private final Netlink netlink;
  private final Claim claim;
  private final Interfaces interfaces;
  private final Gateways gateways;
  private final Rules rules;
  private final Routes routes;
  private final Map<Key, Exit> exits = new HashMap<>();
  private final Set<Family> framed = EnumSet.noneOf(Family.class);
  private final BitSet takenIndexes = new BitSet();

  /** The exits examined since the last {@link #catchUp}, so that a mass failure stays cheap. */
  private final Set<Exit> examined = new HashSet<>();

  private int nextIndex;
  private @Nullable Host host;

  private Exits(Netlink netlink) throws IOException {
    this.netlink = netlink;
    claim = Claim.take(netlink);
    interfaces = new Interfaces(netlink);
    gateways = new Gateways(netlink);
    rules = new Rules(netlink, claim.slot());
    routes = new Routes(netlink);
  }

  /** Removes what killed agents left behind. Adds nothing until an exit is needed. */
  public static Exits open() throws IOException {
    Netlink netlink = new Netlink(WATCHED_GROUPS);
    try {
      return new Exits(netlink);
    } catch (IOException e) {
      netlink.close();
      throw e;
    }
  }

  /** An exit that leads to the target at this moment. Hand it back with {@link #release}. */
  public Exit acquire(ProbeTarget target) throws IOException {
    IpAddress validator = target.validator();
    if (!validator.isOrdinaryUnicast()) {
      throw new IOException("validator " + validator + " is not an ordinary unicast address");
    }
    Key key = new Key(target.egress(), validator.family());
    Exit exit = exits.get(key);
    if (exit == null || !leadsTo(exit, validator)) {
      exit = install(key);
      confirm(exit, validator);
    }
    exit.addUser();
    return exit;
  }

  public void release(Exit exit) {
    exit.removeUser();
    freeMarkIfDone(exit);
  }

  /** Throws unless a packet for the validator would take this exit now. */
  public void confirm(Exit exit, IpAddress validator) throws IOException {
    if (!leadsTo(exit, validator)) {
      throw new IOException(exit.fault());
    }
  }

  /**
   * Throws if something here could explain why a probe failed.
   *
   * @param silent nothing at all came back
   */
  public void ruleOutLocalCauses(Exit exit, IpAddress validator, boolean silent)
      throws IOException {
    if (!examined.contains(exit)) {
      examine(exit);
      examined.add(exit);
    }
    confirm(exit, validator);
    if (silent && gateways.lacksEntry(exit)) {
      throw new IOException(
          "next hop %s is not in the neighbour table; if that is full, raise its gc_thresh3 sysctl"
              .formatted(exit.egress().nextHop()));
    }
    if (silent && exit.family() == Family.IPV4) {
      ReversePathFilter filter = interfaces.reversePathFilter(exit.link());
      if (filter.isStrict()) {
        throw new IOException(filter.strictProblem());
      }
      if (filter.isLoose() && routes.lookUp(0, exit.source(), validator) == null) {
        throw new IOException(filter.looseProblem(validator));
      }
    }
  }

  /** If our own router relays this exit's probes, asks it for a sign of life. */
  public void askRelay(Exit exit) throws IOException {
    if (exit.egress().relayed()) {
      gateways.ask(exit);
    }
  }

  /**
   * Throws if our own router relays this exit's probes and gives no sign of life.
   *
   * @param sinceAsked the time since {@link #askRelay}; null if that was too short for an answer
   */
  public void requireRelay(Exit exit, @Nullable Duration sinceAsked) throws IOException {
    if (exit.egress().relayed()) {
      gateways.requireAnswer(exit, sinceAsked);
    }
  }

  /** Gives a fault to each exit that a change of links, addresses or rules has affected. */
  public void catchUp() {
    examined.clear();
    if (!netlink.othersChangedSomething()) {
      return;
    }
    host = null;
    try {
      for (Family family : framed) {
        rules.addFrame(family);
      }
      if (exits.values().stream().anyMatch(exit -> exit.link().vxlan())) {
        rules.addVxlanBypass();
      }
      Set<Integer> marks = exits.isEmpty() ? Set.of() : rules.marks();
      for (Exit exit : List.copyOf(exits.values())) {
        review(exit, marks);
      }
    } catch (ErrnoException e) {
      List.copyOf(exits.values()).forEach(exit -> retire(exit, String.valueOf(e.getMessage())));
    }
  }

  /** Call every second, so that probes stop going to a router that no longer relays them. */
  public void watchRelays() {
    for (Exit exit : List.copyOf(exits.values())) {
      try {
        if (exit.egress().relayed()) {
          gateways.insist(exit);
        }
      } catch (ErrnoException e) {
        retire(exit, String.valueOf(e.getMessage()));
      }
    }
  }

  public void removeIdle(Duration limit) {
    long now = System.nanoTime();
    exits.values().stream()
        .filter(exit -> exit.isIdle() && exit.idleNanos(now) >= limit.toNanos())
        .toList()
        .forEach(exit -> retire(exit, "idle"));
  }

  public int size() {
    return exits.size();
  }

  /** Settings of the links in use that spoil probes, each with its remedy. */
  public List<String> problems() {
    Set<String> problems = new TreeSet<>();
    Set<Integer> seen = new HashSet<>();
    for (Exit exit : exits.values()) {
      if (exit.family() == Family.IPV4 && seen.add(exit.link().index())) {
        try {
          ReversePathFilter filter = interfaces.reversePathFilter(exit.link());
          if (filter.isStrict()) {
            problems.add(filter.strictProblem());
          }
        } catch (ErrnoException e) {
          problems.add("link " + exit.link() + ": " + e.getMessage());
        }
      }
    }
    return List.copyOf(problems);
  }

  /** False if the exit is broken. Throws if it is whole but of no use for this validator. */
  private boolean leadsTo(Exit exit, IpAddress validator) throws IOException {
    if (exit.fault() != null) {
      return false;
    }
    Routes.Way way = routes.lookUp(exit.mark(), exit.source(), validator);
    if (way != null && way.local()) {
      throw new IOException(
          "validator " + validator + " is this host's own address, or a broadcast address here");
    }
    if (way == null || way.table() != exit.mark()) {
      catchUp();
      examine(exit);
      if (exit.fault() == null) {
        throw new IOException(
            "another rule takes probes for %s; give it a priority above %d (see 'ip rule')"
                .formatted(validator, claim.slot().closingPriority()));
      }
    } else if (way.link() != exit.link().index() || !exit.egress().nextHop().equals(way.hop())) {
      retire(exit, "the route " + exit.egress() + " was changed");
    } else if (exit.source() == null
        && (way.source() == null || !way.source().isOrdinaryUnicast())) {
      throw new IOException(
          "link %s has no %s address that a reply could reach; name the neighbour's source"
              .formatted(exit.link(), exit.family()));
    }
    return exit.fault() == null;
  }

  /** Looks for the faults of which no notification comes in time. */
  private void examine(Exit exit) {
    try {
      interfaces.current(exit.link()).requireUpSince(exit.link());
      if (exit.fault() == null && routes.restore(exit)) {
        retire(exit, "the route " + exit.egress() + " was removed");
      }
    } catch (IOException e) {
      retire(exit, String.valueOf(e.getMessage()));
    }
  }

  private void review(Exit exit, Set<Integer> marks) {
    try {
      Attachment now = host().attach(exit.egress(), exit.family());
      if (now.link().index() != exit.link().index()
          || !Objects.equals(now.source(), exit.source())) {
        throw new IOException("the link or source address " + exit.egress() + " changed");
      }
      now.link().requireUpSince(exit.link());
      if (!marks.contains(exit.mark())) {
        throw new IOException("the rule for probes " + exit.egress() + " was removed");
      }
    } catch (IOException e) {
      retire(exit, String.valueOf(e.getMessage()));
    }
  }

  private Exit install(Key key) throws IOException {
    catchUp();
    Attachment found = host().attach(key.egress(), key.family());
    Link link = interfaces.current(found.link());
    link.requireUpSince(link);
    Exit exit =
        new Exit(key.egress(), key.family(), takeMark(), new Attachment(link, found.source()));
    exits.put(key, exit);
    try {
      if (!framed.contains(key.family())) {
        rules.addFrame(key.family());
        framed.add(key.family());
      }
      if (link.vxlan()) {
        rules.addVxlanBypass();
      }
      if (key.egress().relayed()) {
        gateways.forgetIfStale(exit);
      }
      routes.add(exit);
      rules.add(key.family(), exit.mark());
      return exit;
    } catch (ErrnoException e) {
      String reason = "egress " + key.egress() + ": " + e.getMessage();
      retire(exit, reason);
      throw new IOException(reason, e);
    }
  }

  private int takeMark() throws IOException {
    if (takenIndexes.cardinality() == Slot.EGRESSES) {
      long now = System.nanoTime();
      Exit longestIdle =
          exits.values().stream()
              .filter(Exit::isIdle)
              .max(Comparator.comparingLong(exit -> exit.idleNanos(now)))
              .orElseThrow(
                  () -> new IOException(Slot.EGRESSES + " egresses are busy, which is the limit"));
      retire(longestIdle, "idle");
    }
    int index = takenIndexes.nextClearBit(nextIndex);
    if (index == Slot.EGRESSES) {
      index = takenIndexes.nextClearBit(0);
    }
    takenIndexes.set(index);
    nextIndex = index + 1;
    return claim.slot().mark(index);
  }

  /** Sockets that still carry the mark meet the closing rule from now on. */
  private void retire(Exit exit, String reason) {
    if (!exits.remove(new Key(exit.egress(), exit.family()), exit)) {
      return;
    }
    LOG.debug("Removing egress {}: {}", exit.egress(), reason);
    exit.fail(Text.printable(reason));
    try {
      rules.remove(exit.family(), exit.mark());
      routes.remove(exit.family(), exit.mark());
    } catch (ErrnoException e) {
      LOG.debug("Egress {} stays in the kernel until its mark is reused", exit.egress(), e);
    }
    freeMarkIfDone(exit);
  }

  private void freeMarkIfDone(Exit exit) {
    if (exit.isIdle() && exit.fault() != null) {
      takenIndexes.clear(exit.mark() - claim.slot().mark(0));
    }
  }

  private Host host() throws ErrnoException {
    if (host == null) {
      host = interfaces.host();
    }
    return host;
  }

  @Override
  public void close() {
    try (netlink) {
      claim.close();
    } catch (ErrnoException e) {
      LOG.warn("Some probe rules or routes remain until the next start: {}", e.getMessage());
    }
  }
}
