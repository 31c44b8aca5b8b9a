package org.pathproof.linux;

import static org.pathproof.linux.NetlinkMessage.attributes;

import java.nio.ByteBuffer;
import org.pathproof.model.Family;

/**
 * One nftables rule, built from its expressions. There is none that drops a packet, or alters more
 * than its mark.
 */
public final class NftRule {
  /** {@code enum nft_cmp_ops}. */
  public static final int EQUAL = 0;

  public static final int UNEQUAL = 1;
  public static final int AT_MOST = 3;
  public static final int AT_LEAST = 5;
  public static final int ICMP_TYPE = 0;
  public static final int ICMP_CODE = 1;
  static final int NF_ACCEPT = 1;
  private static final int NFT_GOTO = -4;
  private static final int VERDICT_REGISTER = 0;
  private static final int REGISTER = 1;
  private static final int META_NFPROTO = 15;
  private static final int META_L4PROTO = 16;
  private static final int TRANSPORT_HEADER = 2;
  private static final int META_RANDOM = 24;
  private static final int META_MARK = 3;
  private static final int NETWORK_HEADER = 1;

  // Each expression numbers its attributes from 1, as linux/netfilter/nf_tables.h lists them.
  private final NetlinkMessage expressions = attributes();

  NetlinkMessage expressions() {
    return expressions;
  }

  /**
   * {@code meta random}, compared octet by octet. The kernel calls it directly, and {@code numgen}
   * through a pointer, which costs each packet half as much again.
   */
  public NftRule oneIn(int packets) {
    int highest = (int) ((1L << Integer.SIZE) / packets - 1);
    return load(META_RANDOM)
        .compare(AT_MOST, ByteBuffer.allocate(Integer.BYTES).putInt(highest).array());
  }

  public NftRule icmp(Family family) {
    return meta(META_L4PROTO, Libc.icmp(family)).family(family);
  }

  public NftRule family(Family family) {
    return meta(META_NFPROTO, Libc.addressFamily(family));
  }

  /** {@code meta nfproto @SET}. */
  NftRule familyIn(String set) {
    return load(META_NFPROTO).add("lookup", attributes().with(1, set).be32(2, REGISTER));
  }

  NftRule hasMark(int mark) {
    return load(META_MARK).compare(EQUAL, Libc.struct(Integer.BYTES).putInt(mark).array());
  }

  NftRule setMark(int mark) {
    return add("immediate", attributes().be32(1, REGISTER).with(2, attributes().with(1, mark)))
        .add("meta", attributes().be32(2, META_MARK).be32(3, REGISTER));
  }

  /** Compares one octet of the IP header. */
  NftRule ipOctet(int offset, int operator, int value) {
    return octet(NETWORK_HEADER, offset, operator, value);
  }

  /** Compares one octet of the transport header. */
  public NftRule octet(int offset, int operator, int value) {
    return octet(TRANSPORT_HEADER, offset, operator, value);
  }

  private NftRule octet(int header, int offset, int operator, int value) {
    return add("payload", attributes().be32(1, REGISTER).be32(2, header).be32(3, offset).be32(4, 1))
        .compare(operator, new byte[] {(byte) value});
  }

  /** {@code limit rate N/second burst N packets}. */
  public NftRule limit(int perSecond) {
    return add("limit", attributes().be64(1, perSecond).be64(2, 1).be32(3, perSecond));
  }

  /** {@code log group G snaplen N queue-threshold 1}. */
  public NftRule log(int group, int octets) {
    return add("log", attributes().be16(1, group).be32(3, octets).be16(4, 1));
  }

  /** Leaves our table. The packet still has to pass all others. */
  public NftRule accept() {
    return verdict(attributes().be32(1, NF_ACCEPT));
  }

  public NftRule goTo(String chain) {
    return verdict(attributes().be32(1, NFT_GOTO).with(2, chain));
  }

  private NftRule verdict(NetlinkMessage verdict) {
    return add(
        "immediate", attributes().be32(1, VERDICT_REGISTER).with(2, attributes().with(2, verdict)));
  }

  private NftRule meta(int key, int value) {
    return load(key).compare(EQUAL, new byte[] {(byte) value});
  }

  private NftRule load(int metaKey) {
    return add("meta", attributes().be32(1, REGISTER).be32(2, metaKey));
  }

  private NftRule compare(int operator, byte[] value) {
    return add(
        "cmp",
        attributes().be32(1, REGISTER).be32(2, operator).with(3, attributes().with(1, value)));
  }

  private NftRule add(String name, NetlinkMessage data) {
    expressions.with(1, attributes().with(1, name).with(2, data));
    return this;
  }
}
