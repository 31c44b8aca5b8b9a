package org.pathproof.traceback.linux;

import java.io.ByteArrayOutputStream;
import org.pathproof.model.Family;
import org.pathproof.traceback.wire.IcmpTypes;
import org.pathproof.traceback.wire.Leg;
import org.pathproof.traceback.wire.Message;

/** An nftables table that copies some packets to an NFLOG group. */
public final class Ruleset {
  private static final int PREROUTING = 0;
  private static final int INPUT = 1;
  private static final int FORWARD = 2;

  /** After the usual filters, so that a packet which they drop does not count as forwarded. */
  private static final int PRIORITY = 1_000;

  /** Enough for the headers, and for the longest message. */
  private static final int HEADER_OCTETS = 256;

  private static final int MESSAGE_OCTETS = HEADER_OCTETS + Message.LONGEST;

  /** What each rule may copy in a second. */
  private static final int COPIES_A_SECOND = 10_000;

  private static final int NFPROTO_INET = 1;
  private static final int SUBSYSTEM = 10;
  private static final int BATCH_BEGIN = 16;
  private static final int BATCH_END = 17;
  private static final int NEW_TABLE = 0;
  private static final int NEW_CHAIN = 3;
  private static final int NEW_RULE = 6;
  private static final int CREATE = 0x400;
  private static final int EXCLUSIVE = 0x200;
  private static final int APPEND = 0x800;
  private static final int TABLE_OWNER = 2;
  private static final String BASE = "watch";
  private static final String SAMPLED = "sampled";

  final int group;
  final String table;
  private final ByteArrayOutputStream requests = new ByteArrayOutputStream();

  private Ruleset(int group, int hook) {
    this.group = group;
    table = "pathproof_traceback_" + group;
    add(NEW_TABLE, EXCLUSIVE, inTable().u32(2, TABLE_OWNER));
    add(
        NEW_CHAIN,
        0,
        inTable()
            .text(3, BASE)
            .nested(4, new Attributes().u32(1, hook).u32(2, PRIORITY))
            .u32(5, Rule.NF_ACCEPT)
            .text(7, "filter"));
  }

  /** Some forwarded packets. All the others meet one rule only. */
  public static Ruleset samples(int group, int oneIn) {
    Ruleset rules = new Ruleset(group, FORWARD);
    rules.add(NEW_CHAIN, 0, rules.inTable().text(3, SAMPLED));
    for (Family family : Family.values()) {
      rules.add(
          SAMPLED,
          new Rule()
              .icmp(family)
              .octet(Rule.ICMP_TYPE, Rule.AT_LEAST, IcmpTypes.DEFAULT.of(family))
              .accept());
    }
    rules.add(SAMPLED, new Rule().limit(COPIES_A_SECOND).log(group, HEADER_OCTETS));
    rules.add(BASE, new Rule().oneIn(oneIn).goTo(SAMPLED));
    return rules;
  }

  /** The messages that ask this host to relay them. */
  public static Ruleset relayRequests(int group, IcmpTypes types) {
    return messages(group, INPUT, types, Rule.EQUAL);
  }

  /** The messages on their way to a traced destination, be that this host or one behind it. */
  public static Ruleset deliveries(int group, IcmpTypes types) {
    return messages(group, PREROUTING, types, Rule.UNEQUAL);
  }

  private static Ruleset messages(int group, int hook, IcmpTypes types, int toRelay) {
    Ruleset rules = new Ruleset(group, hook);
    for (Family family : Family.values()) {
      rules.add(
          BASE,
          new Rule()
              .icmp(family)
              .octet(Rule.ICMP_TYPE, Rule.EQUAL, types.of(family))
              .octet(Rule.ICMP_CODE, toRelay, Leg.TO_RELAY.code())
              .limit(COPIES_A_SECOND)
              .log(group, MESSAGE_OCTETS));
    }
    return rules;
  }

  private Attributes inTable() {
    return new Attributes().text(1, table);
  }

  private void add(String chain, Rule rule) {
    add(NEW_RULE, APPEND, inTable().text(2, chain).nested(4, rule.expressions()));
  }

  private void add(int type, int flags, Attributes attributes) {
    requests.writeBytes(
        Netlink.request(
            SUBSYSTEM << 8 | type,
            flags | CREATE | Netlink.ACK,
            Netlink.netfilter(NFPROTO_INET, 0),
            attributes));
  }

  /** One transaction: the kernel takes all of it or nothing. */
  byte[] toBatch() {
    ByteArrayOutputStream batch = new ByteArrayOutputStream();
    batch.writeBytes(
        Netlink.request(BATCH_BEGIN, 0, Netlink.netfilter(0, SUBSYSTEM), new Attributes()));
    batch.writeBytes(requests.toByteArray());
    batch.writeBytes(
        Netlink.request(BATCH_END, 0, Netlink.netfilter(0, SUBSYSTEM), new Attributes()));
    return batch.toByteArray();
  }
}
