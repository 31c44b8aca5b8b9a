package org.pathproof.bgp;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AsPath;

/** Reads AS paths, and restores the 4-byte AS numbers that a 2-byte speaker carried aside. */
final class AsPaths {
  /** Stands in for an AS number that does not fit in two bytes. */
  static final int AS_TRANS = 23456;

  private AsPaths() {}

  /** Null if malformed by RFC 7606, section 7.2. */
  static @Nullable AsPath read(byte[] bytes, int from, int end, boolean fourByteAs) {
    int width = fourByteAs ? 4 : 2;
    AsPath.Builder path = new AsPath.Builder();
    int at = from;
    while (at < end) {
      if (end - at < 2) {
        return null;
      }
      int type = Wire.u8(bytes, at);
      int count = Wire.u8(bytes, at + 1);
      at += 2;
      if (type < AsPath.SET || type > AsPath.CONFED_SET || count == 0 || count * width > end - at) {
        return null;
      }
      path.segment(type);
      for (int i = 0; i < count; i++, at += width) {
        path.add(fourByteAs ? Wire.u32(bytes, at) : Wire.u16(bytes, at));
      }
    }
    return path.build();
  }

  /** RFC 6793, section 4.2.3: AS4_PATH replaces as much of the path's tail as it is long. */
  static AsPath merge(AsPath path, AsPath as4Path) {
    int keep = path.length() - as4Path.length();
    if (keep < 0) {
      return path;
    }
    AsPath.Builder merged = new AsPath.Builder();
    for (AsPath.Segment segment : path.segments()) {
      List<Long> asns = segment.asns();
      if (isConfederation(segment)) {
        append(merged, segment.type(), asns);
      } else if (keep == 0) {
        break;
      } else if (segment.type() == AsPath.SET) {
        append(merged, AsPath.SET, asns);
        keep--;
      } else if (keep < asns.size()) {
        append(merged, AsPath.SEQUENCE, asns.subList(0, keep));
        break;
      } else {
        append(merged, AsPath.SEQUENCE, asns);
        keep -= asns.size();
      }
    }
    for (AsPath.Segment segment : as4Path.segments()) {
      if (!isConfederation(segment)) {
        append(merged, segment.type(), segment.asns());
      }
    }
    return merged.build();
  }

  static boolean isConfederation(AsPath.Segment segment) {
    return segment.type() == AsPath.CONFED_SEQUENCE || segment.type() == AsPath.CONFED_SET;
  }

  private static void append(AsPath.Builder path, int type, List<Long> asns) {
    path.segment(type);
    asns.forEach(path::add);
  }
}
