package org.pathproof.traceback.linux;

import java.nio.ByteBuffer;
import org.pathproof.model.Family;
import org.pathproof.traceback.wire.IcmpTypes;

/** One nftables rule, built from its expressions. There is none that drops or alters a packet. */
final class Rule {
  /** {@code enum nft_cmp_ops}. */
  static final int EQUAL = 0;

  static final int UNEQUAL = 1;
  static final int AT_LEAST = 5;
  static final int ICMP_TYPE = 0;
  static final int ICMP_CODE = 1;
  static final int NF_ACCEPT = 1;
  private static final int NFT_GOTO = -4;
  private static final int VERDICT_REGISTER = 0;
  private static final int REGISTER = 1;
  private static final int META_NFPROTO = 15;
  private static final int META_L4PROTO = 16;
  private static final int TRANSPORT_HEADER = 2;
  private static final int META_RANDOM = 24;
  private static final int AT_MOST = 3;

  // Each expression numbers its attributes from 1, as linux/netfilter/nf_tables.h lists them.
  private final Attributes expressions = new Attributes();

  Attributes expressions() {
    return expressions;
  }

  /**
   * {@code meta random}, compared octet by octet. The kernel calls it directly, and {@code numgen}
   * through a pointer, which costs each packet half as much again.
   */
  Rule oneIn(int packets) {
    int highest = (int) ((1L << Integer.SIZE) / packets - 1);
    return load(META_RANDOM)
        .compare(AT_MOST, ByteBuffer.allocate(Integer.BYTES).putInt(highest).array());
  }

  Rule icmp(Family family) {
    return meta(META_L4PROTO, IcmpTypes.protocol(family))
        .meta(META_NFPROTO, Libc.addressFamily(family));
  }

  /** Compares one octet of the transport header. */
  Rule octet(int offset, int operator, int value) {
    return add(
            "payload",
            new Attributes().u32(1, REGISTER).u32(2, TRANSPORT_HEADER).u32(3, offset).u32(4, 1))
        .compare(operator, new byte[] {(byte) value});
  }

  /** {@code limit rate N/second burst N packets}. */
  Rule limit(int perSecond) {
    return add("limit", new Attributes().u64(1, perSecond).u64(2, 1).u32(3, perSecond));
  }

  /** {@code log group G snaplen N queue-threshold 1}. */
  Rule log(int group, int octets) {
    return add("log", new Attributes().u16(1, group).u32(3, octets).u16(4, 1));
  }

  /** Leaves our table. The packet still has to pass all others. */
  Rule accept() {
    return verdict(new Attributes().u32(1, NF_ACCEPT));
  }

  Rule goTo(String chain) {
    return verdict(new Attributes().u32(1, NFT_GOTO).text(2, chain));
  }

  private Rule verdict(Attributes verdict) {
    return add(
        "immediate",
        new Attributes().u32(1, VERDICT_REGISTER).nested(2, new Attributes().nested(2, verdict)));
  }

  private Rule meta(int key, int value) {
    return load(key).compare(EQUAL, new byte[] {(byte) value});
  }

  private Rule load(int metaKey) {
    return add("meta", new Attributes().u32(1, REGISTER).u32(2, metaKey));
  }

  private Rule compare(int operator, byte[] value) {
    return add(
        "cmp",
        new Attributes()
            .u32(1, REGISTER)
            .u32(2, operator)
            .nested(3, new Attributes().bytes(1, value)));
  }

  private Rule add(String name, Attributes data) {
    expressions.nested(1, new Attributes().text(1, name).nested(2, data));
    return this;
  }
}
