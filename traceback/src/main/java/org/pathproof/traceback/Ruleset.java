package org.pathproof.traceback;

import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.NftRule;
import org.pathproof.linux.NftTable;
import org.pathproof.linux.Tap;
import org.pathproof.model.Family;
import org.pathproof.traceback.wire.IcmpTypes;
import org.pathproof.traceback.wire.Leg;
import org.pathproof.traceback.wire.Message;

/** An nftables table that copies some packets to an NFLOG group. */
final class Ruleset {

  /** After the usual filters, so that a packet which they drop does not count as forwarded. */
  private static final int PRIORITY = 1_000;

  /** Enough for the headers, and for the longest message. */
  private static final int HEADER_OCTETS = 256;

  private static final int MESSAGE_OCTETS = HEADER_OCTETS + Message.LONGEST;

  /** What each rule may copy in a second. */
  private static final int COPIES_A_SECOND = 10_000;

  private static final String BASE = "watch";
  private static final String SAMPLED = "sampled";

  private final int group;
  private final NftTable table;

  private Ruleset(int group, int hook) {
    this.group = group;
    table = new NftTable("pathproof_traceback_" + group);
    table.addChain(BASE, hook, PRIORITY);
  }

  /** Some forwarded packets. All the others meet one rule only. */
  static Ruleset samples(int group, int oneIn) {
    Ruleset rules = new Ruleset(group, NftTable.FORWARD);
    rules.table.addChain(SAMPLED);
    for (Family family : Family.values()) {
      rules.table.addRule(
          SAMPLED,
          new NftRule()
              .icmp(family)
              .octet(NftRule.ICMP_TYPE, NftRule.AT_LEAST, IcmpTypes.DEFAULT.of(family))
              .accept());
    }
    rules.table.addRule(SAMPLED, new NftRule().limit(COPIES_A_SECOND).log(group, HEADER_OCTETS));
    rules.table.addRule(BASE, new NftRule().oneIn(oneIn).goTo(SAMPLED));
    return rules;
  }

  /** The messages that ask this host to relay them. */
  static Ruleset relayRequests(int group, IcmpTypes types) {
    return messages(group, NftTable.INPUT, types, NftRule.EQUAL);
  }

  /** The messages on their way to a traced destination, be that this host or one behind it. */
  static Ruleset deliveries(int group, IcmpTypes types) {
    return messages(group, NftTable.PREROUTING, types, NftRule.UNEQUAL);
  }

  private static Ruleset messages(int group, int hook, IcmpTypes types, int toRelay) {
    Ruleset rules = new Ruleset(group, hook);
    for (Family family : Family.values()) {
      rules.table.addRule(
          BASE,
          new NftRule()
              .icmp(family)
              .octet(NftRule.ICMP_TYPE, NftRule.EQUAL, types.of(family))
              .octet(NftRule.ICMP_CODE, toRelay, Leg.TO_RELAY.code())
              .limit(COPIES_A_SECOND)
              .log(group, MESSAGE_OCTETS));
    }
    return rules;
  }

  Tap install() throws ErrnoException {
    return new Tap(table, group);
  }
}
