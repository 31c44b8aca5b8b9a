package org.pathproof.bgp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;

/** Reads the UPDATEs of one connection or file. For one thread at a time. */
public final class UpdateDecoder {
  private static final int NONE = -1;

  private final boolean report;
  private final boolean external;
  private final AttributeCache attributes;

  // Of the message being read: the values of its multiprotocol attributes, and its gravest fault.
  private int reachStart;
  private int reach;
  private int reachEnd;
  private int unreachStart;
  private int unreach;
  private int unreachEnd;
  private @Nullable Fault fault;

  private UpdateDecoder(boolean report, boolean external) {
    this.external = external;
    this.report = report;
    this.attributes = new AttributeCache(report);
  }

  /** For a BGP session: holds the sender to RFC 7606. */
  public static UpdateDecoder forSession() {
    return new UpdateDecoder(false, false);
  }

  /** For a session with another AS, whose iBGP attributes are dropped unread (RFC 7606). */
  public static UpdateDecoder forExternalSession() {
    return new UpdateDecoder(false, true);
  }

  /**
   * For a router's reports of its routes, where there is no session to reset. The next hop may be
   * missing, AS numbers may have the other width, and bad attributes never cost more than the
   * routes they came with.
   */
  public static UpdateDecoder forReports() {
    return new UpdateDecoder(true, false);
  }

  /** Reads the message whose header is at {@code from}. Bytes after its own length are ignored. */
  public Update decode(byte[] bytes, int from, int limit, UpdateFormat format) throws BgpException {
    int end = MessageHeader.end(bytes, from, limit, MessageHeader.UPDATE);
    int withdrawnAt = from + MessageHeader.LENGTH + 2;
    if (withdrawnAt + 2 > end) {
      throw new BgpException(
          BgpError.BAD_MESSAGE_LENGTH, "an UPDATE has at least 23 bytes, not " + (end - from));
    }
    int withdrawnEnd = fieldEnd(bytes, withdrawnAt, end - 2, "withdrawn routes");
    int attributesAt = withdrawnEnd + 2;
    int nlriAt = fieldEnd(bytes, attributesAt, end, "path attributes");
    if (end == withdrawnAt + 2) {
      return new Update(List.of(), List.of(), Family.IPV4, null);
    }

    boolean listComplete = scanAttributes(bytes, attributesAt, nlriAt);
    if (nlriAt == end && reach == NONE) {
      checkWithoutRoutes(format, listComplete, withdrawnAt < withdrawnEnd || unreach != NONE);
    }
    List<Nlri> withdrawn =
        format.ipv4().read(bytes, withdrawnAt, withdrawnEnd, BgpError.INVALID_NETWORK_FIELD);
    Family unreachFamily = unreach == NONE ? null : Wire.unicastFamily(bytes, unreach, unreach + 2);
    if (unreachFamily != null) {
      if (unreach + 3 == unreachEnd && withdrawn.isEmpty() && nlriAt == end && reach == NONE) {
        return new Update(List.of(), List.of(), fault == null ? unreachFamily : null, fault);
      }
      withdrawn =
          join(
              withdrawn,
              multiprotocol(bytes, unreachStart, unreach + 3, unreachEnd, format, unreachFamily));
    }

    List<Nlri> plain = format.ipv4().read(bytes, nlriAt, end, BgpError.INVALID_NETWORK_FIELD);
    List<Update.Announcement> announced =
        plain.isEmpty() ? List.of() : announce(plain, attributes.withOwnNextHop(format));
    List<Nlri> reached = List.of();
    Family family = reach == NONE ? null : Wire.unicastFamily(bytes, reach, reach + 2);
    if (family != null) {
      int nextHopLength = Wire.u8(bytes, reach + 3);
      reached =
          multiprotocol(bytes, reachStart, reach + 5 + nextHopLength, reachEnd, format, family);
      if (!reached.isEmpty() && checkNextHop(bytes, family, nextHopLength)) {
        AttributeParser.Result result =
            attributes.withNextHop(format, bytes, reach + 4, nextHopLength);
        announced = join(announced, announce(reached, result));
      }
    }
    return fault != null && fault.withdraws()
        ? new Update(join(withdrawn, join(plain, reached)), List.of(), null, fault)
        : new Update(withdrawn, announced, null, fault);
  }

  /** The end of the field at {@code at}, whose length stands just before it. */
  private static int fieldEnd(byte[] bytes, int at, int limit, String name) throws BgpException {
    int length = Wire.u16(bytes, at - 2);
    if (length > limit - at) {
      throw new BgpException(
          BgpError.MALFORMED_ATTRIBUTE_LIST,
          "the " + name + " claim " + length + " bytes, but only " + (limit - at) + " are left");
    }
    return at + length;
  }

  /** Finds the multiprotocol attributes and collects the rest. False if one overruns the list. */
  private boolean scanAttributes(byte[] bytes, int from, int end) throws BgpException {
    reach = NONE;
    unreach = NONE;
    fault = null;
    attributes.begin(end - from);
    AttributeCursor attribute = new AttributeCursor(bytes, from, end);
    int uncopied = from;
    while (attribute.next()) {
      boolean multiprotocol = isMultiprotocol(attribute.code());
      if (multiprotocol) {
        noteMultiprotocol(bytes, attribute);
      }
      if (multiprotocol || (external && isInternal(attribute.code()))) {
        attributes.append(bytes, uncopied, attribute.start);
        uncopied = attribute.end;
      }
    }
    attributes.append(bytes, uncopied, attribute.start);
    if (!attribute.overran()) {
      return true;
    }
    String problem = "attribute " + attribute.code() + " overruns the path attributes";
    if (isMultiprotocol(attribute.code())) {
      throw new BgpException(BgpError.MALFORMED_ATTRIBUTE_LIST, problem);
    }
    fault = Fault.withdraw(problem);
    return false;
  }

  private static boolean isMultiprotocol(int code) {
    return code == AttributeType.MP_REACH_NLRI.code || code == AttributeType.MP_UNREACH_NLRI.code;
  }

  private static boolean isInternal(int code) {
    return code == AttributeType.LOCAL_PREF.code
        || code == AttributeType.ORIGINATOR_ID.code
        || code == AttributeType.CLUSTER_LIST.code;
  }

  private void noteMultiprotocol(byte[] bytes, AttributeCursor attribute) throws BgpException {
    boolean isReach = attribute.code() == AttributeType.MP_REACH_NLRI.code;
    AttributeType type = isReach ? AttributeType.MP_REACH_NLRI : AttributeType.MP_UNREACH_NLRI;
    if ((isReach ? reach : unreach) != NONE) {
      throw new BgpException(BgpError.MALFORMED_ATTRIBUTE_LIST, type + " appears twice");
    }
    int length = attribute.length();
    int least = !isReach ? 3 : length < 5 ? 5 : 5 + Wire.u8(bytes, attribute.value + 3);
    if (length < least) {
      throw new BgpException(
          BgpError.OPTIONAL_ATTRIBUTE_ERROR,
          type + " has " + length + " bytes, but must have at least " + least,
          attribute.copy());
    }
    fault = Fault.graver(fault, type.check(attribute.flags(), length));
    if (isReach) {
      reachStart = attribute.start;
      reach = attribute.value;
      reachEnd = attribute.end;
    } else {
      unreachStart = attribute.start;
      unreach = attribute.value;
      unreachEnd = attribute.end;
    }
  }

  /** RFC 7606, section 5.2: bad attributes and no routes suggest that the routes were missed. */
  private void checkWithoutRoutes(UpdateFormat format, boolean listComplete, boolean withdraws)
      throws BgpException {
    if ((report && withdraws) || (listComplete && attributes.listIsEmpty())) {
      return;
    }
    fault = Fault.graver(fault, attributes.check(format));
    if (fault != null && fault.withdraws()) {
      throw new BgpException(
          BgpError.MALFORMED_ATTRIBUTE_LIST, fault.message() + ", and no routes can be found");
    }
  }

  private boolean checkNextHop(byte[] bytes, Family family, int length) throws BgpException {
    if (length == 16
        || length == 32
        || (length == 4 && (report || family == Family.IPV4))
        || (length == 0 && report)) {
      return true;
    }
    String problem =
        "the next hop of %s routes has %d bytes, but must have %s16 or 32"
            .formatted(family, length, family == Family.IPV4 ? "4, " : "");
    if (!report) {
      throw new BgpException(
          BgpError.OPTIONAL_ATTRIBUTE_ERROR,
          problem,
          Arrays.copyOfRange(bytes, reachStart, reachEnd));
    }
    fault = Fault.graver(fault, Fault.withdraw(problem));
    return false;
  }

  private static List<Nlri> multiprotocol(
      byte[] bytes, int attributeStart, int from, int end, UpdateFormat format, Family family)
      throws BgpException {
    try {
      return format.reader(family).read(bytes, from, end, BgpError.OPTIONAL_ATTRIBUTE_ERROR);
    } catch (BgpException e) {
      throw e.withData(Arrays.copyOfRange(bytes, attributeStart, end));
    }
  }

  private List<Update.Announcement> announce(List<Nlri> routes, AttributeParser.Result result) {
    fault = Fault.graver(fault, result.fault());
    PathAttributes parsed = result.attributes();
    return parsed == null ? List.of() : List.of(new Update.Announcement(routes, parsed));
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    if (first.isEmpty() || second.isEmpty()) {
      return first.isEmpty() ? second : first;
    }
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
