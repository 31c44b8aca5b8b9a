package org.pathproof.bgp;

import java.util.List;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.Prefix;

/** Reads one sender's prefixes of one family, with or without add-path ids. */
public final class NlriReader {
  private static final int UNREADABLE = -1;

  private final Family family;
  private final boolean adaptive;
  private boolean pathIds;

  private NlriReader(Family family, boolean pathIds, boolean adaptive) {
    this.family = family;
    this.pathIds = pathIds;
    this.adaptive = adaptive;
  }

  public static NlriReader fixed(Family family, boolean pathIds) {
    return new NlriReader(family, pathIds, false);
  }

  /**
   * For a sender whose capabilities may disagree with its encoding. Many fields can be read both
   * ways, so the reader keeps to one way until a field can only be read the other way.
   */
  public static NlriReader adaptive(Family family, boolean pathIdsExpected) {
    return new NlriReader(family, pathIdsExpected, true);
  }

  List<Nlri> read(byte[] bytes, int from, int end, BgpError onError) throws BgpException {
    if (from == end) {
      return List.of();
    }
    int count = count(bytes, from, end, pathIds);
    if (adaptive && (count == UNREADABLE || (!pathIds && startsWithSmallId(bytes, from, end)))) {
      int otherCount = count(bytes, from, end, !pathIds);
      if (otherCount != UNREADABLE) {
        pathIds = !pathIds;
        count = otherCount;
      }
    }
    if (count == UNREADABLE) {
      throw new BgpException(
          onError,
          "%d bytes of %s prefixes, read %s path ids, are cut short or hold a length over %d"
              .formatted(end - from, family, pathIds ? "with" : "without", family.bits()));
    }
    if (count == 1) {
      return List.of(route(bytes, from));
    }
    Nlri[] routes = new Nlri[count];
    int at = from;
    for (int i = 0; i < count; i++) {
      routes[i] = route(bytes, at);
      at += (pathIds ? 5 : 1) + octets(routes[i].prefix().length());
    }
    return List.of(routes);
  }

  /** Read as prefixes, a small path id is the default route twice over, which nobody sends. */
  private static boolean startsWithSmallId(byte[] bytes, int from, int end) {
    return end - from > 4 && Wire.u16(bytes, from) == 0;
  }

  private int count(byte[] bytes, int from, int end, boolean withIds) {
    int count = 0;
    int at = from;
    while (at < end) {
      at += withIds ? 4 : 0;
      if (at >= end || Wire.u8(bytes, at) > family.bits()) {
        return UNREADABLE;
      }
      at += 1 + octets(Wire.u8(bytes, at));
      count++;
    }
    return at == end ? count : UNREADABLE;
  }

  private Nlri route(byte[] bytes, int from) {
    int at = pathIds ? from + 4 : from;
    int length = Wire.u8(bytes, at);
    long high = 0;
    long low = 0;
    for (int i = 0; i < octets(length); i++) {
      long octet = (long) Wire.u8(bytes, at + 1 + i) << (56 - 8 * (i % 8));
      if (i < 8) {
        high |= octet;
      } else {
        low |= octet;
      }
    }
    return new Nlri(new Prefix(family, high, low, length), pathIds ? Wire.i32(bytes, from) : 0);
  }

  private static int octets(int bits) {
    return (bits + 7) / 8;
  }
}
