package org.pathproof.bgp;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import org.pathproof.model.PathAttributes;

/** Reads the attributes of entries in a table dump. For one thread at a time. */
public final class TableDecoder {
  private static final byte[] ORIGIN_INCOMPLETE = {0x40, 1, 1, 2};
  private static final byte[] EMPTY_AS_PATH = {0x40, 2, 0};

  private final AttributeCache cache = new AttributeCache(true);
  private final UpdateFormat format;

  public TableDecoder(boolean fourByteAs) {
    format = UpdateFormat.of(fourByteAs, Set.of());
  }

  /** A router's own routes may lack ORIGIN and AS_PATH, which then read as incomplete and empty. */
  public PathAttributes decode(byte[] bytes, int from, int end) throws BgpException {
    cache.begin(end - from + ORIGIN_INCOMPLETE.length + EMPTY_AS_PATH.length);
    AttributeCursor attribute = new AttributeCursor(bytes, from, end);
    boolean hasOrigin = false;
    boolean hasPath = false;
    int nextHop = -1;
    int uncopied = from;
    while (attribute.next()) {
      int code = attribute.code();
      hasOrigin |= code == AttributeType.ORIGIN.code;
      hasPath |= code == AttributeType.AS_PATH.code;
      if (code == AttributeType.MP_REACH_NLRI.code) {
        nextHop = nextHopLengthAt(bytes, attribute);
      }
      if (code == AttributeType.MP_REACH_NLRI.code || code == AttributeType.MP_UNREACH_NLRI.code) {
        cache.append(bytes, uncopied, attribute.start);
        uncopied = attribute.end;
      }
    }
    if (attribute.overran()) {
      throw malformed("attribute " + attribute.code() + " overruns the path attributes");
    }
    cache.append(bytes, uncopied, end);
    cache.append(ORIGIN_INCOMPLETE, 0, hasOrigin ? 0 : ORIGIN_INCOMPLETE.length);
    cache.append(EMPTY_AS_PATH, 0, hasPath ? 0 : EMPTY_AS_PATH.length);
    AttributeParser.Result result =
        nextHop < 0
            ? cache.withOwnNextHop(format)
            : cache.withNextHop(format, bytes, nextHop + 1, Wire.u8(bytes, nextHop));
    PathAttributes attributes = result.attributes();
    if (attributes == null) {
      throw malformed(requireNonNull(result.fault()).message());
    }
    return attributes;
  }

  /** RFC 6396 keeps only the next hop of MP_REACH_NLRI, but many writers keep all of it. */
  private static int nextHopLengthAt(byte[] bytes, AttributeCursor reach) throws BgpException {
    boolean whole = reach.length() > 1 && bytes[reach.value] == 0;
    int at = whole ? reach.value + 3 : reach.value;
    int length = at < reach.end ? Wire.u8(bytes, at) : -1;
    if ((length != 0 && length != 4 && length != 16 && length != 32) || at + length >= reach.end) {
      throw malformed("MP_REACH_NLRI holds no next hop of 4, 16 or 32 bytes");
    }
    return at;
  }

  private static BgpException malformed(String problem) {
    return new BgpException(BgpError.MALFORMED_ATTRIBUTE_LIST, problem);
  }
}
