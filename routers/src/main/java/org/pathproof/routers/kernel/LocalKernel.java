package org.pathproof.routers.kernel;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.ChangeWatch;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.MarkLease;
import org.pathproof.linux.Netlink;
import org.pathproof.linux.Rule;
import org.pathproof.model.Egress;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.policy.steer.Kernel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This host's kernel. The policy's thread uses it; {@link #letGo} and {@link #close} are for
 * others.
 */
public final class LocalKernel implements Kernel, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LocalKernel.class);
  private static final Duration LEASE = Duration.ofSeconds(8);

  private final Netlink netlink = Netlink.routing();
  private final ChangeWatch changes = new ChangeWatch(netlink);
  private final KernelLookup lookup = new KernelLookup(netlink);
  private @Nullable SteeringTables tables;
  private volatile @Nullable MarkLease lease;
  private Set<Family> leased = Set.of();
  private @Nullable List<Integer> rivalRules;

  /** Once a second is enough. */
  private boolean renewedAnswers;

  private boolean closed;

  public LocalKernel() throws IOException {}

  @Override
  public synchronized @Nullable Hops lookUp(
      Prefix prefix,
      @Nullable IpAddress hint,
      ToIntFunction<IpAddress> longestMatch,
      boolean steered) {
    if (closed) {
      return null;
    }
    int mark = steered && tables != null && leased.contains(prefix.family()) ? tables.mark : 0;
    Hops hops = lookup.lookUp(prefix, hint, longestMatch, mark);
    if (hops != null || prefix.family() == Family.IPV4 || tables == null || renewedAnswers) {
      return hops;
    }
    renewedAnswers = true;
    try {
      tables.renewIpv6Answers();
    } catch (ErrnoException e) {
      return null;
    }
    return lookup.lookUp(prefix, hint, longestMatch, mark);
  }

  @Override
  public synchronized @Nullable String keepUp(boolean steers) {
    if (closed) {
      return null;
    }
    boolean changed = changes.othersChangedSomething();
    lookup.forget(changed);
    renewedAnswers = false;
    try {
      if (!steers) {
        stopSteering();
        return null;
      }
      SteeringTables own = tables != null ? tables : startSteering();
      if (changed || rivalRules == null) {
        rivalRules = Rule.tellingApart(netlink, own.mark);
        own.restoreRules();
      }
      own.keepUp();
      String obstacle = obstacle(own.mark, rivalRules);
      renew(obstacle == null ? own.families() : Set.of());
      return obstacle;
    } catch (IOException e) {
      leased = Set.of();
      return e instanceof ErrnoException refusal && refusal.isDenied()
          ? "CAP_NET_ADMIN is missing; grant it (systemd: AmbientCapabilities=CAP_NET_ADMIN"
              + " CAP_NET_RAW)"
          : e.getMessage() + "; 'steer: kernel' needs Linux 5.13 or later with nftables";
    }
  }

  private @Nullable String obstacle(int mark, List<Integer> rivals) throws ErrnoException {
    if (!rivals.isEmpty()) {
      return "the routing rule of priority %d would take the mark 0x%x, which steering gives every packet; narrow its mask, or use 'steer: bgp'"
          .formatted(rivals.get(0), mark);
    }
    return requireNonNull(lease).anyFlowIsOffloaded()
        ? "an nftables flowtable would keep flows on a path after steering has left it; remove it,"
            + " or use 'steer: bgp'"
        : null;
  }

  private SteeringTables startSteering() throws IOException {
    SteeringTables opened = SteeringTables.open(netlink);
    try {
      lease = new MarkLease("pathproof_steer_" + opened.slot, opened.mark);
    } catch (ErrnoException e) {
      opened.close();
      throw e;
    }
    tables = opened;
    rivalRules = null;
    return opened;
  }

  private void stopSteering() throws ErrnoException {
    MarkLease held = lease;
    SteeringTables own = tables;
    lease = null;
    tables = null;
    leased = Set.of();
    if (held != null) {
      held.close();
    }
    if (own != null) {
      own.close();
    }
  }

  private void renew(Set<Family> families) throws ErrnoException {
    if (!families.isEmpty() || !leased.isEmpty()) {
      requireNonNull(lease).renew(families, LEASE);
      leased = families;
    }
  }

  @Override
  public synchronized @Nullable String steer(Prefix prefix, Egress egress) {
    if (tables == null) {
      return "steering in the kernel has not started";
    }
    try {
      tables.put(prefix, lookup.hop(egress, prefix.family()));
      if (!leased.contains(prefix.family())) {
        renew(tables.families());
      }
      return null;
    } catch (IOException e) {
      return e.getMessage();
    }
  }

  @Override
  public synchronized void release(Prefix prefix) {
    try {
      if (tables != null) {
        tables.remove(prefix);
      }
    } catch (ErrnoException e) {
      LOG.warn("steering starts anew, since {} could not be released: {}", prefix, e.getMessage());
      letGoOfAll();
    }
  }

  /** Ends the lease now, whatever the policy's thread is doing. Its next renewal brings it back. */
  public void letGo() {
    MarkLease held = lease;
    try {
      if (held != null) {
        held.renew(Set.of(), LEASE);
      }
    } catch (ErrnoException e) {
      LOG.warn("the lease is left to run out: {}", e.getMessage());
    }
  }

  private void letGoOfAll() {
    try {
      stopSteering();
    } catch (ErrnoException e) {
      LOG.warn("unused steering routes remain until the next start: {}", e.getMessage());
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    letGoOfAll();
    lookup.close();
    changes.close();
    netlink.close();
  }
}
