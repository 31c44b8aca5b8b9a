package org.pathproof.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** An AS_PATH, packed into one array: each segment is a header word and then its AS numbers. */
public final class AsPath {
  public static final AsPath EMPTY = new AsPath(new int[0]);

  /** The origin of a path that ends in an AS_SET: RFC 6811's NONE. No VRP matches it. */
  public static final long NO_ORIGIN = -1;

  // Segment types, by their wire codes.
  public static final int SET = 1;
  public static final int SEQUENCE = 2;
  public static final int CONFED_SEQUENCE = 3;
  public static final int CONFED_SET = 4;

  /** One segment, unpacked. */
  public record Segment(int type, List<Long> asns) {}

  private final int[] words;

  private final int hash;

  AsPath(int[] words) {
    this.words = words;
    hash = Arrays.hashCode(words);
  }

  /** Not a copy. */
  int[] words() {
    return words;
  }

  public static AsPath sequence(long... asns) {
    Builder builder = new Builder().segment(SEQUENCE);
    for (long asn : asns) {
      builder.add(asn);
    }
    return builder.build();
  }

  private static int type(int header) {
    return header >>> 24;
  }

  private static int count(int header) {
    return header & 0xffffff;
  }

  /** Adjacent sequences come as one segment, which can be longer than the wire's 255. */
  public List<Segment> segments() {
    List<Segment> segments = new ArrayList<>();
    for (int at = 0; at < words.length; at += 1 + count(words[at])) {
      segments.add(
          new Segment(
              type(words[at]),
              Arrays.stream(words, at + 1, at + 1 + count(words[at]))
                  .mapToObj(Integer::toUnsignedLong)
                  .toList()));
    }
    return segments;
  }

  /** The length that BGP compares: a set counts as one, a confederation segment as none. */
  public int length() {
    int length = 0;
    for (int at = 0; at < words.length; at += 1 + count(words[at])) {
      int type = type(words[at]);
      length += type == SEQUENCE ? count(words[at]) : type == SET ? 1 : 0;
    }
    return length;
  }

  public boolean hasSet() {
    for (int at = 0; at < words.length; at += 1 + count(words[at])) {
      if (type(words[at]) == SET) {
        return true;
      }
    }
    return false;
  }

  /** The origin AS by RFC 6811, section 2, as seen by a router in {@code localAs}. */
  public long origin(long localAs) {
    int lastType = CONFED_SEQUENCE;
    for (int at = 0; at < words.length; at += 1 + count(words[at])) {
      lastType = type(words[at]);
    }
    return switch (lastType) {
      case SEQUENCE -> Integer.toUnsignedLong(words[words.length - 1]);
      case SET -> NO_ORIGIN;
      default -> localAs;
    };
  }

  /**
   * The ASes that are known to be adjacent, nearest first: those of the sequences before any
   * AS_SET, with prepends collapsed. Each is the 32 bits of its number.
   */
  public int[] hops() {
    int[] hops = new int[words.length];
    int size = 0;
    for (int at = 0; at < words.length && type(words[at]) != SET; at += 1 + count(words[at])) {
      for (int i = 1; type(words[at]) == SEQUENCE && i <= count(words[at]); i++) {
        if (size == 0 || hops[size - 1] != words[at + i]) {
          hops[size++] = words[at + i];
        }
      }
    }
    return Arrays.copyOf(hops, size);
  }

  /** The last AS outside any set: the origin, or else who aggregated the route. */
  public long lastInSequence(long ifNone) {
    long last = ifNone;
    for (int at = 0; at < words.length; at += 1 + count(words[at])) {
      if (type(words[at]) == SEQUENCE) {
        last = Integer.toUnsignedLong(words[at + count(words[at])]);
      }
    }
    return last;
  }

  /** The AS at the front, or {@code localAs} if the path is empty. */
  public long first(long localAs) {
    return words.length == 0 ? localAs : Integer.toUnsignedLong(words[1]);
  }

  public boolean startsWith(long asn) {
    return words.length > 0
        && (type(words[0]) == SEQUENCE || type(words[0]) == CONFED_SEQUENCE)
        && words[1] == (int) asn;
  }

  /** Whether the AS is anywhere in this path but at its very front. */
  public boolean passesThrough(long asn) {
    for (int at = 0; at < words.length; at += 1 + count(words[at])) {
      for (int i = Math.max(2, at + 1); i <= at + count(words[at]); i++) {
        if (words[i] == (int) asn) {
          return true;
        }
      }
    }
    return false;
  }

  /** This path less its first AS. It must not be empty. */
  public AsPath withoutFirst() {
    if (count(words[0]) == 1) {
      return new AsPath(Arrays.copyOfRange(words, 2, words.length));
    }
    int[] rest = Arrays.copyOfRange(words, 1, words.length);
    rest[0] = words[0] - 1;
    return new AsPath(rest);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof AsPath that && hash == that.hash && Arrays.equals(words, that.words));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /** As routers print it: {@code (65001) 65003 {65005,65006}}. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" ");
    for (int at = 0; at < words.length; at += 1 + count(words[at])) {
      StringJoiner segment =
          switch (type(words[at])) {
            case SET -> new StringJoiner(",", "{", "}");
            case CONFED_SEQUENCE -> new StringJoiner(" ", "(", ")");
            case CONFED_SET -> new StringJoiner(",", "[", "]");
            default -> new StringJoiner(" ");
          };
      for (int i = 1; i <= count(words[at]); i++) {
        segment.add(Integer.toUnsignedString(words[at + i]));
      }
      text.add(segment.toString());
    }
    return text.toString();
  }

  /** Builds a path. Empty segments are dropped and adjacent sequences joined. */
  public static final class Builder {
    private int[] words = new int[16];
    private int size;
    private int header = -1;
    private int type = SEQUENCE;
    private boolean segmentOpen;

    public Builder segment(int segmentType) {
      if (segmentType < SET || segmentType > CONFED_SET) {
        throw new IllegalArgumentException("unknown AS path segment type " + segmentType);
      }
      type = segmentType;
      segmentOpen =
          header >= 0
              && type == type(words[header])
              && (type == SEQUENCE || type == CONFED_SEQUENCE);
      return this;
    }

    public Builder add(long asn) {
      if (size + 2 > words.length) {
        words = Arrays.copyOf(words, 2 * words.length);
      }
      if (!segmentOpen) {
        header = size++;
        words[header] = type << 24;
        segmentOpen = true;
      }
      words[header]++;
      words[size++] = (int) asn;
      return this;
    }

    public AsPath build() {
      return size == 0 ? EMPTY : new AsPath(Arrays.copyOf(words, size));
    }
  }
}
