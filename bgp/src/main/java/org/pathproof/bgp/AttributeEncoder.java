package org.pathproof.bgp;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.PathAttributes;

/** Writes one attribute list, less its multiprotocol attributes, in order of type. */
final class AttributeEncoder {
  private static final int LONGEST_SEGMENT = 255;
  private static final int TRANSITIVE = 0x40;

  /** iBGP requires the attribute, and this is what routers assume for a route without one. */
  private static final long DEFAULT_LOCAL_PREF = 100;

  /** Made from the fields of the attributes, so never taken from their {@code others}. */
  private static final Set<AttributeType> OWN =
      EnumSet.of(
          AttributeType.ORIGIN,
          AttributeType.AS_PATH,
          AttributeType.NEXT_HOP,
          AttributeType.LOCAL_PREF,
          AttributeType.COMMUNITIES,
          AttributeType.LARGE_COMMUNITIES,
          AttributeType.AS4_PATH,
          AttributeType.AS4_AGGREGATOR);

  private final boolean fourByteAs;
  private final Map<Integer, byte[]> byCode = new TreeMap<>();

  private AttributeEncoder(boolean fourByteAs) {
    this.fourByteAs = fourByteAs;
  }

  static byte[] encode(PathAttributes attributes, boolean fourByteAs, boolean internal)
      throws UnencodableException {
    AttributeEncoder list = new AttributeEncoder(fourByteAs);
    list.putFields(attributes, internal);
    list.putOthers(attributes.others().toArray());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    list.byCode.values().forEach(out::writeBytes);
    return out.toByteArray();
  }

  static short twoBytes(long asn) {
    return (short) (asn > 0xffff ? AsPaths.AS_TRANS : asn);
  }

  private void putFields(PathAttributes attributes, boolean internal) throws UnencodableException {
    if (attributes.origin() < 0 || attributes.origin() > 2) {
      throw new UnencodableException("ORIGIN is " + attributes.origin() + ", but must be 0 to 2");
    }
    put(AttributeType.ORIGIN, new byte[] {(byte) attributes.origin()});
    putPath(attributes.asPath().segments());
    IpAddress nextHop = attributes.nextHop();
    if (nextHop != null && nextHop.family() == Family.IPV4) {
      put(AttributeType.NEXT_HOP, nextHop.toBytes());
    }
    if (attributes.med() != PathAttributes.ABSENT) {
      put(AttributeType.MULTI_EXIT_DISC, word(attributes.med()));
    }
    if (internal) {
      long given = attributes.localPref();
      put(
          AttributeType.LOCAL_PREF,
          word(given == PathAttributes.ABSENT ? DEFAULT_LOCAL_PREF : given));
    }
    if (!attributes.communities().isEmpty()) {
      ByteBuffer value = ByteBuffer.allocate(4 * attributes.communities().size());
      attributes.communities().forEach(value::putInt);
      put(AttributeType.COMMUNITIES, value.array());
    }
    if (!attributes.largeCommunities().isEmpty()) {
      // RFC 8092 forbids sending duplicates.
      Set<LargeCommunity> distinct = new LinkedHashSet<>(attributes.largeCommunities());
      ByteBuffer value = ByteBuffer.allocate(12 * distinct.size());
      distinct.forEach(
          large -> value.putInt(large.global()).putInt(large.first()).putInt(large.second()));
      put(AttributeType.LARGE_COMMUNITIES, value.array());
    }
  }

  /** RFC 6793, section 4.2.2: for a 2-byte speaker, the true numbers travel in AS4_PATH. */
  private void putPath(List<AsPath.Segment> segments) {
    put(AttributeType.AS_PATH, path(segments, fourByteAs));
    if (!fourByteAs) {
      List<AsPath.Segment> outside =
          segments.stream().filter(segment -> !AsPaths.isConfederation(segment)).toList();
      if (outside.stream()
          .flatMap(segment -> segment.asns().stream())
          .anyMatch(as -> as > 0xffff)) {
        put(AttributeType.AS4_PATH, path(outside, true));
      }
    }
  }

  private static byte[] path(List<AsPath.Segment> segments, boolean wide) {
    int size = 0;
    for (AsPath.Segment segment : segments) {
      int count = segment.asns().size();
      size += count * (wide ? 4 : 2) + 2 * ((count + LONGEST_SEGMENT - 1) / LONGEST_SEGMENT);
    }
    ByteBuffer out = ByteBuffer.allocate(size);
    for (AsPath.Segment segment : segments) {
      List<Long> asns = segment.asns();
      for (int i = 0; i < asns.size(); i++) {
        if (i % LONGEST_SEGMENT == 0) {
          out.put((byte) segment.type()).put((byte) Math.min(LONGEST_SEGMENT, asns.size() - i));
        }
        if (wide) {
          out.putInt(asns.get(i).intValue());
        } else {
          out.putShort(twoBytes(asns.get(i)));
        }
      }
    }
    return out.array();
  }

  private void putOthers(byte[] others) throws UnencodableException {
    AttributeCursor attribute = new AttributeCursor(others, 0, others.length);
    while (attribute.next()) {
      AttributeType type = AttributeType.of(attribute.code());
      if ((attribute.flags() & TRANSITIVE) == 0
          || OWN.contains(type)
          || byCode.containsKey(attribute.code())) {
        continue;
      }
      check(type, attribute);
      if (type == AttributeType.AGGREGATOR && !fourByteAs) {
        putNarrowAggregator(Arrays.copyOfRange(others, attribute.value, attribute.end));
      } else {
        byCode.put(attribute.code(), attribute.copy());
      }
    }
    if (attribute.overran()) {
      throw new UnencodableException("attribute " + attribute.code() + " is cut short");
    }
  }

  /**
   * A router may answer a malformed attribute by ending the session, and all our routes with it.
   */
  private static void check(@Nullable AttributeType type, AttributeCursor attribute)
      throws UnencodableException {
    if (type == null && (attribute.flags() & AttributeType.Flags.OPTIONAL) == 0) {
      throw new UnencodableException(
          "attribute " + attribute.code() + " is unknown, but not marked optional");
    }
    Fault fault = type == null ? null : type.check(attribute.flags(), attribute.length());
    if (fault != null) {
      throw new UnencodableException(fault.message());
    }
    if (type == AttributeType.AGGREGATOR && attribute.length() != 8) {
      throw new UnencodableException(
          type + " has " + attribute.length() + " bytes, but must have 8");
    }
  }

  private void putNarrowAggregator(byte[] wide) {
    long asn = Wire.u32(wide, 0);
    put(
        AttributeType.AGGREGATOR,
        ByteBuffer.allocate(6).putShort(twoBytes(asn)).put(wide, 4, 4).array());
    if (asn > 0xffff) {
      put(AttributeType.AS4_AGGREGATOR, wide);
    }
  }

  private void put(AttributeType type, byte[] value) {
    boolean extended = value.length > 255;
    ByteBuffer out = ByteBuffer.allocate((extended ? 4 : 3) + value.length);
    out.put((byte) (type.flags | (extended ? AttributeType.Flags.EXTENDED_LENGTH : 0)))
        .put((byte) type.code);
    if (extended) {
      out.put((byte) (value.length >>> 8));
    }
    byCode.put(type.code, out.put((byte) value.length).put(value).array());
  }

  private static byte[] word(long value) {
    return ByteBuffer.allocate(4).putInt((int) value).array();
  }
}
