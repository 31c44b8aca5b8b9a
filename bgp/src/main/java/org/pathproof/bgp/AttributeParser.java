package org.pathproof.bgp;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.PathAttributes;

/** Turns one attribute list, less its multiprotocol attributes, into {@link PathAttributes}. */
final class AttributeParser {
  private static final int NONE = -1;

  /** The attributes are null if the fault is treat-as-withdraw. */
  record Result(@Nullable PathAttributes attributes, @Nullable Fault fault) {}

  private final byte[] bytes;
  private final boolean report;
  private final BitSet seen = new BitSet();
  private @Nullable ByteArrayOutputStream others;
  private boolean fourByteAs;
  private @Nullable Fault fault;

  private int origin;
  private AsPath asPath = AsPath.EMPTY;
  private @Nullable AsPath as4Path;
  private int nextHopAt;
  private int nextHopLength;
  private long med = PathAttributes.ABSENT;
  private long localPref = PathAttributes.ABSENT;
  private List<Integer> communities = List.of();
  private List<LargeCommunity> largeCommunities = List.of();
  private int aggregatorAt = NONE;
  private int aggregatorLength;
  private int as4AggregatorAt = NONE;

  AttributeParser(byte[] bytes, boolean fourByteAs, boolean report) {
    this.bytes = bytes;
    this.fourByteAs = fourByteAs;
    this.report = report;
  }

  /** Reads the list, whose framing has been checked, and returns its gravest fault so far. */
  @Nullable Fault read(int from, int end) throws BgpException {
    AttributeCursor attribute = new AttributeCursor(bytes, from, end);
    while (attribute.next()) {
      AttributeType type = AttributeType.of(attribute.code());
      if (seen.get(attribute.code())) {
        note(Fault.discard("attribute " + attribute.code() + " appears twice"));
      } else if (type == null) {
        readUnknown(attribute);
      } else {
        Fault malformed = type.check(attribute.flags(), attribute.length());
        if (malformed == null) {
          readKnown(type, attribute);
        }
        note(malformed);
      }
      seen.set(attribute.code());
    }
    return fault;
  }

  /** The attributes of the routes in the NLRI field, whose next hop is the NEXT_HOP attribute. */
  Result withOwnNextHop() {
    // FRR leaves NEXT_HOP out of its reports where the neighbour sent an IPv6 one.
    if (!report) {
      require(AttributeType.NEXT_HOP);
    }
    if (nextHopLength != 4 && !(report && nextHopLength == 0)) {
      note(AttributeType.NEXT_HOP.malformed("has " + nextHopLength + " bytes, but must have 4"));
    }
    return withNextHop(nextHopAt, nextHopLength);
  }

  Result withNextHop(int at, int length) {
    require(AttributeType.ORIGIN);
    require(AttributeType.AS_PATH);
    if (fault != null && fault.withdraws()) {
      return new Result(null, fault);
    }
    boolean as4Current = keepAggregator();
    AsPath path =
        !fourByteAs && as4Current && as4Path != null ? AsPaths.merge(asPath, as4Path) : asPath;
    return new Result(
        new PathAttributes(
            origin,
            path,
            nextHop(at, length),
            med,
            localPref,
            communities,
            largeCommunities,
            others == null ? Bytes.EMPTY : Bytes.copyOf(others.toByteArray(), 0, others.size())),
        fault);
  }

  private void readUnknown(AttributeCursor attribute) throws BgpException {
    if ((attribute.flags() & AttributeType.Flags.OPTIONAL) != 0) {
      keep(attribute);
      return;
    }
    String problem = "attribute " + attribute.code() + " is unknown, but not marked optional";
    if (!report) {
      throw new BgpException(BgpError.UNRECOGNIZED_WELL_KNOWN_ATTRIBUTE, problem, attribute.copy());
    }
    note(Fault.withdraw(problem));
  }

  private void readKnown(AttributeType type, AttributeCursor attribute) {
    int at = attribute.value;
    switch (type) {
      case ORIGIN -> {
        origin = Wire.u8(bytes, at);
        if (origin > 2) {
          note(type.malformed("is " + origin + ", but must be 0 to 2"));
        }
      }
      case AS_PATH -> readAsPath(at, attribute.end);
      case AS4_PATH -> {
        as4Path = AsPaths.read(bytes, at, attribute.end, true);
        if (as4Path == null) {
          note(type.malformed("has a segment that is empty, cut short or of unknown type"));
        }
      }
      case NEXT_HOP -> {
        nextHopAt = at;
        nextHopLength = attribute.length();
      }
      case MULTI_EXIT_DISC -> med = Wire.u32(bytes, at);
      case LOCAL_PREF -> localPref = Wire.u32(bytes, at);
      case AGGREGATOR -> {
        aggregatorAt = at;
        aggregatorLength = attribute.length();
      }
      case AS4_AGGREGATOR -> as4AggregatorAt = at;
      case COMMUNITIES -> readCommunities(at, attribute.end);
      case LARGE_COMMUNITIES -> readLargeCommunities(at, attribute.end);
      default -> keep(attribute);
    }
  }

  private void readAsPath(int from, int end) {
    AsPath path = AsPaths.read(bytes, from, end, fourByteAs);
    if (path == null && report) {
      fourByteAs = !fourByteAs;
      path = AsPaths.read(bytes, from, end, fourByteAs);
    }
    if (path == null) {
      note(
          AttributeType.AS_PATH.malformed(
              "has a segment that is empty, cut short or of unknown type"));
    } else {
      asPath = path;
    }
  }

  private void readCommunities(int from, int end) {
    Integer[] values = new Integer[(end - from) / 4];
    Arrays.setAll(values, i -> Wire.i32(bytes, from + 4 * i));
    communities = List.of(values);
  }

  /** RFC 8092 has the receiver drop duplicates. */
  private void readLargeCommunities(int from, int end) {
    Set<LargeCommunity> values = new LinkedHashSet<>();
    for (int at = from; at < end; at += 12) {
      values.add(
          new LargeCommunity(
              Wire.i32(bytes, at), Wire.i32(bytes, at + 4), Wire.i32(bytes, at + 8)));
    }
    largeCommunities = List.copyOf(values);
  }

  /**
   * Keeps AGGREGATOR in its 4-byte form.
   *
   * @return false if a 2-byte speaker has aggregated the route since AS4_PATH was written
   */
  private boolean keepAggregator() {
    if (aggregatorAt == NONE) {
      return true;
    }
    int expected = fourByteAs ? 8 : 6;
    if (report ? aggregatorLength != 6 && aggregatorLength != 8 : aggregatorLength != expected) {
      note(
          AttributeType.AGGREGATOR.malformed(
              "has " + aggregatorLength + " bytes, but must have " + expected));
      return true;
    }
    boolean hasAs4 = aggregatorLength == 6 && as4AggregatorAt != NONE;
    boolean replaced = hasAs4 && Wire.u16(bytes, aggregatorAt) == AsPaths.AS_TRANS;
    int length = replaced ? 8 : aggregatorLength;
    others().write(AttributeType.AGGREGATOR.flags);
    others().write(AttributeType.AGGREGATOR.code);
    others().write(8);
    others().writeBytes(new byte[8 - length]);
    others().write(bytes, replaced ? as4AggregatorAt : aggregatorAt, length);
    return replaced || !hasAs4;
  }

  private @Nullable IpAddress nextHop(int at, int length) {
    if (length == 0) {
      return null;
    }
    IpAddress address = length == 4 ? Wire.ipv4(bytes, at) : Wire.ipv6(bytes, at);
    if (address.isUnspecified() && length == 32) {
      address = Wire.ipv6(bytes, at + 16);
    }
    return address.isUnspecified() ? null : address;
  }

  private void keep(AttributeCursor attribute) {
    others().write(bytes, attribute.start, attribute.end - attribute.start);
  }

  /** Few routes have any. */
  private ByteArrayOutputStream others() {
    if (others == null) {
      others = new ByteArrayOutputStream();
    }
    return others;
  }

  private void require(AttributeType type) {
    if (!seen.get(type.code)) {
      note(type.malformed("is missing"));
    }
  }

  private void note(@Nullable Fault found) {
    fault = Fault.graver(fault, found);
  }
}
