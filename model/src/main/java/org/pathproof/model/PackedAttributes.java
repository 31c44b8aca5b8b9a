package org.pathproof.model;

import java.util.Arrays;
import java.util.List;

/**
 * A set of attributes as one array, which takes a third of the memory of its objects. Equal sets
 * give equal arrays.
 *
 * <p>The words are: flags with the length of the AS path; the numbers of communities, of large
 * communities and of other bytes; and then the values that are present.
 */
public final class PackedAttributes {
  private static final int HEADER = 4;
  private static final int ORIGIN = 3;
  private static final int IPV4_HOP = 4;
  private static final int IPV6_HOP = 8;
  private static final int MED = 16;
  private static final int LOCAL_PREF = 32;
  private static final int PATH_SHIFT = 6;

  private PackedAttributes() {}

  public static int[] pack(PathAttributes attributes) {
    int[] path = attributes.asPath().words();
    IpAddress hop = attributes.nextHop();
    List<Integer> communities = attributes.communities();
    List<LargeCommunity> large = attributes.largeCommunities();
    Bytes others = attributes.others();
    int flags =
        attributes.origin()
            | (hop == null ? 0 : hop.family() == Family.IPV4 ? IPV4_HOP : IPV6_HOP)
            | (attributes.med() == PathAttributes.ABSENT ? 0 : MED)
            | (attributes.localPref() == PathAttributes.ABSENT ? 0 : LOCAL_PREF);
    int scalars = Integer.bitCount(flags & ~ORIGIN) + ((flags & IPV6_HOP) == 0 ? 0 : 3);
    int[] words =
        new int
            [HEADER
                + path.length
                + scalars
                + communities.size()
                + 3 * large.size()
                + (others.size() + 3) / 4];
    words[0] = flags | path.length << PATH_SHIFT;
    words[1] = communities.size();
    words[2] = large.size();
    words[3] = others.size();
    System.arraycopy(path, 0, words, HEADER, path.length);
    int at = HEADER + path.length;
    if (hop != null) {
      words[at++] = hop.ipv4Bits();
      if (hop.family() == Family.IPV6) {
        words[at++] = (int) hop.high();
        words[at++] = (int) (hop.low() >>> 32);
        words[at++] = (int) hop.low();
      }
    }
    if ((flags & MED) != 0) {
      words[at++] = (int) attributes.med();
    }
    if ((flags & LOCAL_PREF) != 0) {
      words[at++] = (int) attributes.localPref();
    }
    for (int i = 0; i < words[1]; i++) {
      words[at++] = communities.get(i);
    }
    for (int i = 0; i < words[2]; i++) {
      words[at++] = large.get(i).global();
      words[at++] = large.get(i).first();
      words[at++] = large.get(i).second();
    }
    for (int i = 0; i < words[3]; i++) {
      words[at + i / 4] |= others.unsignedAt(i) << (8 * (i % 4));
    }
    return words;
  }

  public static PathAttributes unpack(int[] words) {
    int flags = words[0];
    int at = HEADER + (flags >>> PATH_SHIFT);
    AsPath path = new AsPath(Arrays.copyOfRange(words, HEADER, at));
    IpAddress hop = null;
    if ((flags & IPV4_HOP) != 0) {
      hop = IpAddress.ipv4(words[at++]);
    } else if ((flags & IPV6_HOP) != 0) {
      hop = IpAddress.ipv6(twoWords(words, at), twoWords(words, at + 2));
      at += 4;
    }
    long med = (flags & MED) == 0 ? PathAttributes.ABSENT : Integer.toUnsignedLong(words[at++]);
    long localPref =
        (flags & LOCAL_PREF) == 0 ? PathAttributes.ABSENT : Integer.toUnsignedLong(words[at++]);
    Integer[] communities = new Integer[words[1]];
    for (int i = 0; i < communities.length; i++) {
      communities[i] = words[at++];
    }
    LargeCommunity[] large = new LargeCommunity[words[2]];
    for (int i = 0; i < large.length; i++, at += 3) {
      large[i] = new LargeCommunity(words[at], words[at + 1], words[at + 2]);
    }
    byte[] others = new byte[words[3]];
    for (int i = 0; i < others.length; i++) {
      others[i] = (byte) (words[at + i / 4] >>> (8 * (i % 4)));
    }
    return new PathAttributes(
        flags & ORIGIN,
        path,
        hop,
        med,
        localPref,
        List.of(communities),
        List.of(large),
        Bytes.copyOf(others, 0, others.length));
  }

  private static long twoWords(int[] words, int at) {
    return (long) words[at] << 32 | Integer.toUnsignedLong(words[at + 1]);
  }
}
