package org.pathproof.bgp.mrt;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;

/**
 * The values in a line of {@code bgpdump -m}. A bad one throws {@link IllegalArgumentException}.
 */
final class TextFields {
  private static final List<String> ORIGINS = List.of("IGP", "EGP", "INCOMPLETE");
  private static final Map<String, Integer> NAMED_COMMUNITIES =
      Map.of("no-export", 0xffffff01, "no-advertise", 0xffffff02, "local-AS", 0xffffff03);
  private static final String NO_NEXT_HOP = "255.255.255.255";
  private static final int COMMUNITIES_AT = 5;
  private static final byte[] ATOMIC_AGGREGATE = {0x40, 6, 0};
  private static final byte[] AGGREGATOR_HEADER = {(byte) 0xc0, 7, 8};

  // The marks around each type of segment, at the type's code. A sequence has none.
  private static final String OPENERS = " { ([";
  private static final String CLOSERS = " } )]";

  private TextFields() {}

  /**
   * From the AS path on. Between the MED and AG or NAG stand no, one or two fields of communities.
   */
  static PathAttributes attributes(List<String> fields) {
    int aggregation = Math.max(fields.indexOf("AG"), fields.indexOf("NAG"));
    if (aggregation < COMMUNITIES_AT || aggregation + 2 >= fields.size()) {
      throw cutShort();
    }
    int origin = ORIGINS.indexOf(fields.get(1));
    if (origin < 0) {
      throw new IllegalArgumentException(
          Text.quoted(fields.get(1)) + " is none of IGP, EGP and INCOMPLETE");
    }
    List<Integer> communities = new ArrayList<>();
    Set<LargeCommunity> large = new LinkedHashSet<>();
    for (String field : fields.subList(COMMUNITIES_AT, aggregation)) {
      for (String word : field.split(" ", -1)) {
        community(word, communities, large);
      }
    }
    IpAddress nextHop = fields.get(2).equals(NO_NEXT_HOP) ? null : IpAddress.parse(fields.get(2));
    return new PathAttributes(
        origin,
        path(fields.get(0)),
        nextHop == null || nextHop.isUnspecified() ? null : nextHop,
        unlessZero(fields.get(4)),
        unlessZero(fields.get(3)),
        communities,
        List.copyOf(large),
        aggregation(fields.get(aggregation).equals("AG"), fields.get(aggregation + 1)));
  }

  static IllegalArgumentException cutShort() {
    return new IllegalArgumentException("it is cut short, or lacks fields");
  }

  /** bgpdump prints 0 for an attribute that is absent, which is the commoner case. */
  private static long unlessZero(String text) {
    long value = u32(text);
    return value == 0 ? PathAttributes.ABSENT : value;
  }

  private static void community(String word, List<Integer> plain, Set<LargeCommunity> large) {
    String[] parts = word.split(":", -1);
    Integer named = NAMED_COMMUNITIES.get(word);
    if (named != null) {
      plain.add(named);
    } else if (parts.length == 2) {
      plain.add((int) (number(parts[0], 0xffff) << 16 | number(parts[1], 0xffff)));
    } else if (parts.length == 3) {
      large.add(new LargeCommunity((int) u32(parts[0]), (int) u32(parts[1]), (int) u32(parts[2])));
    } else if (!word.isEmpty()) {
      throw new IllegalArgumentException(Text.quoted(word) + " is not a community");
    }
  }

  private static Bytes aggregation(boolean atomic, String aggregator) {
    ByteBuffer out = ByteBuffer.allocate(ATOMIC_AGGREGATE.length + AGGREGATOR_HEADER.length + 8);
    if (atomic) {
      out.put(ATOMIC_AGGREGATE);
    }
    if (!aggregator.isEmpty()) {
      String[] parts = aggregator.split(" ", -1);
      if (parts.length != 2 || IpAddress.parse(parts[1]).family() != Family.IPV4) {
        throw new IllegalArgumentException(
            Text.quoted(aggregator) + " is not an aggregator's AS and IPv4 address");
      }
      out.put(AGGREGATOR_HEADER)
          .putInt((int) asn(parts[0]))
          .putInt(IpAddress.parse(parts[1]).ipv4Bits());
    }
    return Bytes.copyOf(out.array(), 0, out.position());
  }

  private static AsPath path(String text) {
    AsPath.Builder path = new AsPath.Builder();
    int open = AsPath.SEQUENCE;
    int at = 0;
    while (at < text.length()) {
      int from = at;
      while (at < text.length() && (Character.isDigit(text.charAt(at)) || text.charAt(at) == '.')) {
        at++;
      }
      if (at > from) {
        path.add(asn(text.substring(from, at)));
        continue;
      }
      char mark = text.charAt(at++);
      if (mark != ' ' && mark != ',') {
        boolean opens = open == AsPath.SEQUENCE;
        if (opens ? OPENERS.indexOf(mark) < 0 : CLOSERS.charAt(open) != mark) {
          throw notAPath(text);
        }
        open = opens ? OPENERS.indexOf(mark) : AsPath.SEQUENCE;
        path.segment(open);
      }
    }
    if (open != AsPath.SEQUENCE) {
      throw notAPath(text);
    }
    return path.build();
  }

  private static IllegalArgumentException notAPath(String text) {
    return new IllegalArgumentException(Text.quoted(text) + " is not an AS path");
  }

  /** Bits beyond the length are cleared: bgpdump prints them as they were sent. */
  static Prefix prefix(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      throw new IllegalArgumentException(Text.quoted(text) + " is not a prefix");
    }
    IpAddress address = IpAddress.parse(text.substring(0, slash));
    return Prefix.of(address, (int) number(text.substring(slash + 1), address.family().bits()));
  }

  /** Plain, or with the dot of RFC 5396. */
  static long asn(String text) {
    int dot = text.indexOf('.');
    return dot < 0
        ? u32(text)
        : number(text.substring(0, dot), 0xffff) << 16 | number(text.substring(dot + 1), 0xffff);
  }

  static long u32(String text) {
    return number(text, 0xffffffffL);
  }

  private static long number(String text, long most) {
    long value = text.isEmpty() ? Long.MAX_VALUE : 0;
    for (int i = 0; i < text.length() && value <= most; i++) {
      char digit = text.charAt(i);
      value = digit >= '0' && digit <= '9' ? value * 10 + digit - '0' : Long.MAX_VALUE;
    }
    if (value > most) {
      throw new IllegalArgumentException(Text.quoted(text) + " is not a number from 0 to " + most);
    }
    return value;
  }
}
