package org.pathproof.prober.egress;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.Neighbors;
import org.pathproof.linux.Neighbors.Entry;
import org.pathproof.linux.Netlink;

/**
 * What ARP and neighbour discovery know of each egress's gateway. The kernel trusts an answer for
 * half a minute, long enough to condemn every path behind a broken tunnel, so a relaying router is
 * asked again while probes wait.
 */
final class Gateways {
  /** An answer this recent saves asking, which bounds the rate of questions. */
  private static final Duration FRESH = Duration.ofMillis(100);

  private static final int ANSWERED = Neighbors.REACHABLE | Neighbors.STALE | Neighbors.DELAY;

  private final Neighbors neighbors;

  Gateways(Netlink netlink) {
    neighbors = new Neighbors(netlink);
  }

  /** Sending makes an entry even for a dead next hop, unless the neighbour table is full. */
  boolean lacksEntry(InstalledEgress egress) {
    try {
      return egress.link().resolvesNeighbors() && neighbors.entry(egress.hop()) == null;
    } catch (ErrnoException e) {
      // Kernels before 5.0 cannot be asked for one entry.
      return false;
    }
  }

  /** Has the kernel ask the gateway, unless it has just answered. Packets keep flowing. */
  void ask(InstalledEgress egress) throws ErrnoException {
    Entry entry = neighbors.entry(egress.hop());
    if (entry != null && entry.sinceAnswer().compareTo(FRESH) > 0) {
      move(egress, entry, ANSWERED, Neighbors.PROBE);
    }
  }

  /**
   * Asks in any case. A router that has lost the gateway address, and its rules with it, still
   * forwards what is sent to its MAC address, and TCP's successes pass for answers.
   */
  void insist(InstalledEgress egress) throws ErrnoException {
    move(egress, neighbors.entry(egress.hop()), ANSWERED, Neighbors.PROBE);
  }

  /** Lets nothing be sent on the strength of an old answer. */
  void forgetIfStale(InstalledEgress egress) throws ErrnoException {
    move(
        egress, neighbors.entry(egress.hop()), Neighbors.STALE | Neighbors.DELAY, Neighbors.FAILED);
  }

  private void move(InstalledEgress egress, @Nullable Entry entry, int from, int to)
      throws ErrnoException {
    if (entry != null && entry.isIn(from)) {
      neighbors.setState("ask for the router", egress.hop(), to);
    }
  }

  /**
   * Throws unless the gateway answers.
   *
   * @param sinceAsked the time since {@link #ask}; null if that was too short for an answer
   */
  void requireAnswer(InstalledEgress egress, @Nullable Duration sinceAsked) throws IOException {
    Entry entry = neighbors.entry(egress.hop());
    if (entry != null && entry.isIn(Neighbors.NOARP | Neighbors.PERMANENT)) {
      return;
    }
    if (entry == null
        || !entry.isIn(ANSWERED | Neighbors.PROBE)
        || (sinceAsked != null
            && entry
                    .sinceAnswer()
                    .compareTo(sinceAsked.plus(FRESH).plus(Neighbors.TICK.multipliedBy(3)))
                > 0)) {
      throw new IOException(
          "the router does not answer at %s on %s; run the output of 'router-config --egress router' there"
              .formatted(egress.nextHop(), egress.link()));
    }
  }
}
