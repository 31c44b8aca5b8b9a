package org.pathproof.model;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Address literals: strict on input, RFC 5952 on output. */
final class AddressText {

  private AddressText() {}

  static IpAddress parse(String text) {
    if (text.indexOf(':') < 0) {
      return IpAddress.ipv4(dottedQuad(text, text));
    }
    int gap = text.indexOf("::");
    List<Integer> head = groups(gap < 0 ? text : text.substring(0, gap), gap < 0, text);
    List<Integer> tail = gap < 0 ? List.of() : groups(text.substring(gap + 2), true, text);
    int missing = 8 - head.size() - tail.size();
    if (gap < 0 ? missing != 0 : missing < 1) {
      throw notAnAddress(text);
    }
    ByteBuffer bytes = ByteBuffer.allocate(16);
    head.forEach(group -> bytes.putShort(group.shortValue()));
    bytes.position(bytes.position() + 2 * missing);
    tail.forEach(group -> bytes.putShort(group.shortValue()));
    return IpAddress.of(bytes.array());
  }

  private static List<Integer> groups(String part, boolean endsAddress, String whole) {
    List<Integer> groups = new ArrayList<>();
    String[] words = part.isEmpty() ? new String[0] : part.split(":", -1);
    for (int i = 0; i < words.length; i++) {
      int group = number(words[i], 0, words[i].length(), 16);
      if (group >= 0) {
        groups.add(group);
      } else if (endsAddress && i == words.length - 1) {
        int quad = dottedQuad(words[i], whole);
        groups.add(quad >>> 16);
        groups.add(quad & 0xffff);
      } else {
        throw notAnAddress(whole);
      }
    }
    return groups;
  }

  private static int dottedQuad(String part, String whole) {
    int bits = 0;
    for (int octets = 0, from = 0; octets < 4; octets++) {
      int to = octets == 3 ? part.length() : part.indexOf('.', from);
      int octet = number(part, from, to, 10);
      // Leading zeros are refused: some programs read them as octal.
      if (octet < 0 || octet > 255 || (part.charAt(from) == '0' && to > from + 1)) {
        throw notAnAddress(whole);
      }
      bits = bits << 8 | octet;
      from = to + 1;
    }
    return bits;
  }

  /** The value of one to four ASCII digits, or -1. */
  private static int number(String text, int from, int to, int radix) {
    int value = to > from && to - from <= 4 ? 0 : -1;
    for (int at = from; at < to && value >= 0; at++) {
      int digit = text.charAt(at) < 128 ? Character.digit(text.charAt(at), radix) : -1;
      value = digit < 0 ? -1 : value * radix + digit;
    }
    return value;
  }

  private static IllegalArgumentException notAnAddress(String text) {
    return new IllegalArgumentException(
        Text.quoted(text) + " is not an IP address; write it like 192.0.2.1 or 2001:db8::1");
  }

  static String format(IpAddress address) {
    if (address.family() == Family.IPV4) {
      int bits = address.ipv4Bits();
      return (bits >>> 24)
          + "."
          + (bits >>> 16 & 255)
          + "."
          + (bits >>> 8 & 255)
          + "."
          + (bits & 255);
    }
    int[] groups = new int[8];
    int gapStart = -1;
    int gapLength = 1;
    int zeros = 0;
    for (int i = 0; i < 8; i++) {
      groups[i] = (int) ((i < 4 ? address.high() : address.low()) >>> (48 - 16 * (i % 4))) & 0xffff;
      zeros = groups[i] == 0 ? zeros + 1 : 0;
      if (zeros > gapLength) {
        gapLength = zeros;
        gapStart = i - zeros + 1;
      }
    }
    return gapStart < 0
        ? join(groups, 0, 8)
        : join(groups, 0, gapStart) + "::" + join(groups, gapStart + gapLength, 8);
  }

  private static String join(int[] groups, int from, int to) {
    StringJoiner text = new StringJoiner(":");
    for (int i = from; i < to; i++) {
      text.add(Integer.toHexString(groups[i]));
    }
    return text.toString();
  }
}
