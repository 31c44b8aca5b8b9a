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
import org.pathproof.linux.ChangeWatch;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.Interfaces;
import org.pathproof.linux.Link;
import org.pathproof.linux.Netlink;
import org.pathproof.linux.Routes;
import org.pathproof.model.Egress;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The egresses in use: installs them, checks them against the kernel, and removes them. */
public final class Egresses implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Egresses.class);

  private record Key(Egress egress, Family family) {}

  private final Netlink netlink;
  private final ChangeWatch changes;
  private final Claim claim;
  private final Interfaces interfaces;
  private final Gateways gateways;
  private final SlotRules rules;
  private final Routes routes;
  private final Map<Key, InstalledEgress> egresses = new HashMap<>();
  private final Set<Family> framed = EnumSet.noneOf(Family.class);
  private final BitSet takenIndexes = new BitSet();

  /** The egresses examined since the last {@link #catchUp}, so that a mass failure stays cheap. */
  private final Set<InstalledEgress> examined = new HashSet<>();

  private int nextIndex;
  private @Nullable Host host;

  private Egresses(Netlink netlink) throws IOException {
    this.netlink = netlink;
    changes = new ChangeWatch(netlink);
    try {
      claim = Claim.take(netlink);
    } catch (IOException e) {
      changes.close();
      throw e;
    }
    interfaces = new Interfaces(netlink);
    gateways = new Gateways(netlink);
    rules = new SlotRules(netlink, claim.slot());
    routes = new Routes(netlink);
  }

  /** Removes what killed agents left behind. Adds nothing until an egress is needed. */
  public static Egresses open() throws IOException {
    Netlink netlink = Netlink.routing();
    try {
      return new Egresses(netlink);
    } catch (IOException e) {
      netlink.close();
      throw e;
    }
  }

  /** An egress that leads to the target at this moment. Hand it back with {@link #release}. */
  public InstalledEgress acquire(ProbeTarget target) throws IOException {
    IpAddress validator = target.validator();
    if (!validator.isOrdinaryUnicast()) {
      throw new IOException("validator " + validator + " is not an ordinary unicast address");
    }
    Key key = new Key(target.egress(), validator.family());
    InstalledEgress egress = egresses.get(key);
    if (egress == null || !leadsTo(egress, validator)) {
      egress = install(key);
      confirm(egress, validator);
    }
    egress.addUser();
    return egress;
  }

  public void release(InstalledEgress egress) {
    egress.removeUser();
    freeMarkIfDone(egress);
  }

  /** Throws unless a packet for the validator would take this egress now. */
  public void confirm(InstalledEgress egress, IpAddress validator) throws IOException {
    if (!leadsTo(egress, validator)) {
      throw new IOException(egress.fault());
    }
  }

  /**
   * Throws if something here could explain why a probe failed.
   *
   * @param silent nothing at all came back
   */
  public void ruleOutLocalCauses(InstalledEgress egress, IpAddress validator, boolean silent)
      throws IOException {
    if (!examined.contains(egress)) {
      examine(egress);
      examined.add(egress);
    }
    confirm(egress, validator);
    if (silent && gateways.lacksEntry(egress)) {
      throw new IOException(
          "next hop %s is not in the neighbour table; if that is full, raise its gc_thresh3 sysctl"
              .formatted(egress.nextHop()));
    }
    if (silent && egress.family() == Family.IPV4) {
      ReversePathFilter filter = reversePathFilter(egress.link());
      if (filter.isStrict()) {
        throw new IOException(filter.strictProblem());
      }
      if (filter.isLoose() && routes.lookUp(0, egress.source(), validator) == null) {
        throw new IOException(filter.looseProblem(validator));
      }
    }
  }

  /** If our own router relays this egress's probes, asks it for a sign of life. */
  public void askRelay(InstalledEgress egress) throws IOException {
    if (egress.relayed()) {
      gateways.ask(egress);
    }
  }

  /**
   * Throws if our own router relays this egress's probes and gives no sign of life.
   *
   * @param sinceAsked the time since {@link #askRelay}; null if that was too short for an answer
   */
  public void requireRelay(InstalledEgress egress, @Nullable Duration sinceAsked)
      throws IOException {
    if (egress.relayed()) {
      gateways.requireAnswer(egress, sinceAsked);
    }
  }

  /**
   * Gives a fault to each egress that a change of links, addresses or rules has affected. Routes
   * are not watched: losing one of ours can only make a send fail.
   */
  public void catchUp() {
    examined.clear();
    if (!changes.othersChangedSomething()) {
      return;
    }
    host = null;
    try {
      for (Family family : framed) {
        rules.addFrame(family);
      }
      if (egresses.values().stream().anyMatch(egress -> egress.link().vxlan())) {
        rules.addVxlanBypass();
      }
      Set<Integer> marks = egresses.isEmpty() ? Set.of() : rules.marks();
      for (InstalledEgress egress : List.copyOf(egresses.values())) {
        review(egress, marks);
      }
    } catch (ErrnoException e) {
      List.copyOf(egresses.values())
          .forEach(egress -> retire(egress, String.valueOf(e.getMessage())));
    }
  }

  /** Call every second, so that probes stop going to a router that no longer relays them. */
  public void watchRelays() {
    for (InstalledEgress egress : List.copyOf(egresses.values())) {
      try {
        if (egress.relayed()) {
          gateways.insist(egress);
        }
      } catch (ErrnoException e) {
        retire(egress, String.valueOf(e.getMessage()));
      }
    }
  }

  public void removeIdle(Duration limit) {
    long now = System.nanoTime();
    egresses.values().stream()
        .filter(egress -> egress.isIdle() && egress.idleNanos(now) >= limit.toNanos())
        .toList()
        .forEach(egress -> retire(egress, "idle"));
  }

  public int size() {
    return egresses.size();
  }

  /** Settings of the links in use that spoil probes, each with its remedy. */
  public List<String> problems() {
    Set<String> problems = new TreeSet<>();
    Set<Integer> seen = new HashSet<>();
    for (InstalledEgress egress : egresses.values()) {
      if (egress.family() == Family.IPV4 && seen.add(egress.link().index())) {
        try {
          ReversePathFilter filter = reversePathFilter(egress.link());
          if (filter.isStrict()) {
            problems.add(filter.strictProblem());
          }
        } catch (ErrnoException e) {
          problems.add("link " + egress.link() + ": " + e.getMessage());
        }
      }
    }
    return List.copyOf(problems);
  }

  /** False if the egress is broken. Throws if it is whole but of no use for this validator. */
  private boolean leadsTo(InstalledEgress egress, IpAddress validator) throws IOException {
    if (egress.fault() != null) {
      return false;
    }
    Routes.Route route = routes.lookUp(egress.mark(), egress.source(), validator);
    if (route != null && route.local()) {
      throw new IOException(
          "validator " + validator + " is this host's own address, or a broadcast address here");
    }
    if (route == null || route.table() != egress.mark()) {
      catchUp();
      examine(egress);
      if (egress.fault() == null) {
        throw new IOException(
            "another rule takes probes for %s; give it a priority above %d (see 'ip rule')"
                .formatted(validator, claim.slot().closingPriority()));
      }
    } else if (!route.hops().contains(egress.hop())) {
      retire(egress, "the route " + egress.wanted() + " was changed");
    } else if (egress.source() == null
        && (route.source() == null || !route.source().isOrdinaryUnicast())) {
      throw new IOException(
          "link %s has no %s address that a reply could reach; name the neighbour's source"
              .formatted(egress.link(), egress.family()));
    }
    return egress.fault() == null;
  }

  /** Looks for the faults of which no notification comes in time. */
  private void examine(InstalledEgress egress) {
    try {
      interfaces.current(egress.link()).requireUpSince(egress.link());
      if (egress.fault() == null && routes.add(egress.table().viaNextHop(), egress.hop())) {
        retire(egress, "the route " + egress.wanted() + " was removed");
      }
    } catch (IOException e) {
      retire(egress, String.valueOf(e.getMessage()));
    }
  }

  private void review(InstalledEgress egress, Set<Integer> marks) {
    try {
      Attachment now = host().attach(egress.wanted(), egress.family());
      if (now.link().index() != egress.link().index()
          || !Objects.equals(now.source(), egress.source())) {
        throw new IOException("the link or source address " + egress.wanted() + " changed");
      }
      now.link().requireUpSince(egress.link());
      if (!marks.contains(egress.mark())) {
        throw new IOException("the rule for probes " + egress.wanted() + " was removed");
      }
    } catch (IOException e) {
      retire(egress, String.valueOf(e.getMessage()));
    }
  }

  private InstalledEgress install(Key key) throws IOException {
    catchUp();
    Attachment found = host().attach(key.egress(), key.family());
    Link link = interfaces.current(found.link());
    link.requireUpSince(link);
    InstalledEgress egress =
        new InstalledEgress(
            key.egress(), key.family(), takeMark(), new Attachment(link, found.source()));
    egresses.put(key, egress);
    try {
      if (!framed.contains(key.family())) {
        rules.addFrame(key.family());
        framed.add(key.family());
      }
      if (link.vxlan()) {
        rules.addVxlanBypass();
      }
      if (key.egress().relayed()) {
        gateways.forgetIfStale(egress);
      }
      egress.table().fill(routes, egress.hop());
      rules.add(key.family(), egress.mark());
      return egress;
    } catch (ErrnoException e) {
      String reason = "egress " + key.egress() + ": " + e.getMessage();
      retire(egress, reason);
      throw new IOException(reason, e);
    }
  }

  private int takeMark() throws IOException {
    if (takenIndexes.cardinality() == Slot.EGRESSES) {
      long now = System.nanoTime();
      InstalledEgress longestIdle =
          egresses.values().stream()
              .filter(InstalledEgress::isIdle)
              .max(Comparator.comparingLong(egress -> egress.idleNanos(now)))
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
  private void retire(InstalledEgress egress, String reason) {
    if (!egresses.remove(new Key(egress.wanted(), egress.family()), egress)) {
      return;
    }
    LOG.debug("Removing egress {}: {}", egress.wanted(), reason);
    egress.fail(Text.printable(reason));
    try {
      rules.remove(egress.family(), egress.mark());
      egress.table().clear(routes);
    } catch (ErrnoException e) {
      LOG.debug("Egress {} stays in the kernel until its mark is reused", egress.wanted(), e);
    }
    freeMarkIfDone(egress);
  }

  private void freeMarkIfDone(InstalledEgress egress) {
    if (egress.isIdle() && egress.fault() != null) {
      takenIndexes.clear(egress.mark() - claim.slot().mark(0));
    }
  }

  private ReversePathFilter reversePathFilter(Link link) throws ErrnoException {
    return new ReversePathFilter(link, interfaces.rpFilter(link));
  }

  private Host host() throws ErrnoException {
    if (host == null) {
      host = Host.read(interfaces);
    }
    return host;
  }

  @Override
  public void close() {
    try (netlink;
        changes) {
      claim.close();
    } catch (ErrnoException e) {
      LOG.warn("Some probe rules or routes remain until the next start: {}", e.getMessage());
    }
  }
}
