package org.pathproof.testkit;

import java.util.Arrays;
import java.util.List;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;

/** Builds BGP messages and their parts. It shares no code with the product's decoders. */
public final class BgpMessages {
  public static final int ADD_PATH_RECEIVE = 1;
  public static final int ADD_PATH_SEND = 2;

  private static final byte[] NOTHING = {};
  private static final int AS_TRANS = 23456;

  private BgpMessages() {}

  public static byte[] message(int type, byte[] body) {
    return new Octets().u64(-1).u64(-1).u16(19 + body.length).u8(type).bytes(body).toArray();
  }

  /** An OPEN with just these capabilities. */
  public static byte[] open(long asn, byte[]... capabilities) {
    byte[] all = Octets.concat(capabilities);
    Octets body = new Octets().u8(4).u16(asn > 0xffff ? AS_TRANS : (int) asn).u16(180).u32(1);
    return message(1, body.u8(all.length + 2).u8(2).u8(all.length).bytes(all).toArray());
  }

  /** An OPEN for both families and 4-byte AS numbers, with any further capabilities. */
  public static byte[] usualOpen(long asn, byte[]... capabilities) {
    return open(
        asn,
        multiprotocol(Family.IPV4),
        multiprotocol(Family.IPV6),
        fourByteAs(asn),
        Octets.concat(capabilities));
  }

  public static byte[] multiprotocol(Family family) {
    return new Octets().u8(1).u8(4).u16(afi(family)).u16(1).toArray();
  }

  public static byte[] fourByteAs(long asn) {
    return new Octets().u8(65).u8(4).u32(asn).toArray();
  }

  public static byte[] addPath(Family family, int directions) {
    return new Octets().u8(69).u8(4).u16(afi(family)).u8(1).u8(directions).toArray();
  }

  public static byte[] update(byte[] withdrawn, byte[] attributes, byte[] nlri) {
    Octets body = new Octets().u16(withdrawn.length).bytes(withdrawn);
    return message(2, body.u16(attributes.length).bytes(attributes, nlri).toArray());
  }

  /** IPv4 routes go in the NLRI field, unless their next hop is not IPv4. */
  public static byte[] announce(Family family, PathAttributes attributes, byte[] nlri) {
    byte[] nextHop = attributes.nextHop() == null ? NOTHING : attributes.nextHop().toBytes();
    byte[] shared = attributes(attributes);
    return family == Family.IPV4 && nextHop.length == 4
        ? update(NOTHING, Octets.concat(shared, attribute(0x40, 3, nextHop)), nlri)
        : update(NOTHING, Octets.concat(mpReach(family, nextHop, nlri), shared), NOTHING);
  }

  /** With no routes, this is the family's End-of-RIB. */
  public static byte[] withdraw(Family family, byte[] nlri) {
    return family == Family.IPV4
        ? update(nlri, NOTHING, NOTHING)
        : update(NOTHING, mpUnreach(family, nlri), NOTHING);
  }

  public static byte[] nlri(Prefix... prefixes) {
    Octets out = new Octets();
    for (Prefix prefix : prefixes) {
      out.u8(prefix.length());
      out.bytes(Arrays.copyOf(prefix.address().toBytes(), (prefix.length() + 7) / 8));
    }
    return out.toArray();
  }

  public static byte[] nlri(int pathId, Prefix prefix) {
    return new Octets().u32(pathId).bytes(nlri(prefix)).toArray();
  }

  public static byte[] attribute(int flags, int type, byte[] value) {
    Octets header =
        value.length > 255
            ? new Octets().u8(flags | 0x10).u8(type).u16(value.length)
            : new Octets().u8(flags).u8(type).u8(value.length);
    return header.bytes(value).toArray();
  }

  public static byte[] mpReach(Family family, byte[] nextHop, byte[] nlri) {
    Octets value = new Octets().u16(afi(family)).u8(1).u8(nextHop.length).bytes(nextHop);
    return attribute(0x80, 14, value.u8(0).bytes(nlri).toArray());
  }

  public static byte[] mpUnreach(Family family, byte[] nlri) {
    return attribute(0x80, 15, new Octets().u16(afi(family)).u8(1).bytes(nlri).toArray());
  }

  /** All but the next hop, with 4-byte AS numbers. */
  public static byte[] attributes(PathAttributes attributes) {
    Octets out = new Octets();
    out.bytes(attribute(0x40, 1, new Octets().u8(attributes.origin()).toArray()));
    out.bytes(attribute(0x40, 2, segments(attributes.asPath())));
    if (attributes.med() != PathAttributes.ABSENT) {
      out.bytes(attribute(0x80, 4, new Octets().u32(attributes.med()).toArray()));
    }
    if (attributes.localPref() != PathAttributes.ABSENT) {
      out.bytes(attribute(0x40, 5, new Octets().u32(attributes.localPref()).toArray()));
    }
    if (!attributes.communities().isEmpty()) {
      Octets value = new Octets();
      attributes.communities().forEach(value::u32);
      out.bytes(attribute(0xc0, 8, value.toArray()));
    }
    if (!attributes.largeCommunities().isEmpty()) {
      Octets value = new Octets();
      for (LargeCommunity large : attributes.largeCommunities()) {
        value.u32(large.global()).u32(large.first()).u32(large.second());
      }
      out.bytes(attribute(0xc0, 32, value.toArray()));
    }
    return out.bytes(attributes.others().toArray()).toArray();
  }

  private static byte[] segments(AsPath path) {
    Octets out = new Octets();
    for (AsPath.Segment segment : path.segments()) {
      List<Long> asns = segment.asns();
      for (int from = 0; from < asns.size(); from += 255) {
        List<Long> part = asns.subList(from, Math.min(from + 255, asns.size()));
        out.u8(segment.type()).u8(part.size());
        part.forEach(out::u32);
      }
    }
    return out.toArray();
  }

  private static int afi(Family family) {
    return family == Family.IPV4 ? 1 : 2;
  }
}
