package org.pathproof.bgp.mrt;

import org.pathproof.bgp.Wire;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** Steps through one record's body. It is reused from record to record. */
final class Fields {
  byte[] bytes = new byte[Limits.CHUNK_BYTES];
  int at;
  int end;

  /** Returns where the skipped bytes start. */
  int skip(int count) throws BadRecord {
    if (count > end - at) {
      throw new BadRecord("the record ends in the middle of a field");
    }
    at += count;
    return at - count;
  }

  int u8() throws BadRecord {
    return Wire.u8(bytes, skip(1));
  }

  int u16() throws BadRecord {
    return Wire.u16(bytes, skip(2));
  }

  int i32() throws BadRecord {
    return Wire.i32(bytes, skip(4));
  }

  long asn(boolean fourBytes) throws BadRecord {
    return fourBytes ? Wire.u32(bytes, skip(4)) : u16();
  }

  IpAddress address(Family family) throws BadRecord {
    return family == Family.IPV4 ? Wire.ipv4(bytes, skip(4)) : Wire.ipv6(bytes, skip(16));
  }

  int prefixLength(Family family) throws BadRecord {
    int length = u8();
    if (length > family.bits()) {
      throw new BadRecord(
          "an "
              + family
              + " prefix has length "
              + length
              + ", but at most "
              + family.bits()
              + " is possible");
    }
    return length;
  }

  /** A length, and then only the bytes that it needs. */
  Prefix prefix(Family family) throws BadRecord {
    int length = prefixLength(family);
    long high = 0;
    long low = 0;
    for (int bit = 0; bit < length; bit += 8) {
      long octet = (long) u8() << (56 - bit % 64);
      if (bit < 64) {
        high |= octet;
      } else {
        low |= octet;
      }
    }
    return new Prefix(family, high, low, length);
  }

  static Family family(int afi) throws BadRecord {
    if (afi != 1 && afi != 2) {
      throw new BadRecord("the address family is " + afi + ", but must be 1 or 2");
    }
    return afi == 1 ? Family.IPV4 : Family.IPV6;
  }
}
