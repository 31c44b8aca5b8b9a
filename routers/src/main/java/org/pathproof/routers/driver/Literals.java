package org.pathproof.routers.driver;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.RouterVersion;
import org.pathproof.config.Values;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/** Reads words of a router's configuration that may or may not be a value of some kind. */
public final class Literals {
  private static final Pattern VERSION = Pattern.compile("[0-9]{1,3}(\\.[0-9]{1,3}){1,2}");

  private Literals() {}

  public static @Nullable IpAddress address(String word) {
    return attempt(word, IpAddress::parse);
  }

  public static @Nullable Long asn(String word) {
    return attempt(word, Values::asn);
  }

  public static @Nullable Long preference(String word) {
    return attempt(word, Values.number(0, 0xffffffffL));
  }

  /** The first version number in a text. */
  public static @Nullable RouterVersion version(String text) {
    Matcher match = VERSION.matcher(text);
    return match.find() ? RouterVersion.parse(match.group()) : null;
  }

  public static String endpoint(String host, String port) {
    IpAddress address = address(host);
    return (address != null && address.family() == Family.IPV6 ? "[" + address + "]" : host)
        + ":"
        + port;
  }

  /** The word after the first {@code key}; empty if there is none. */
  public static String after(List<String> words, String key) {
    int index = words.indexOf(key);
    return index < 0 ? "" : at(words, index + 1);
  }

  public static String at(List<String> words, int index) {
    return index < words.size() ? words.get(index) : "";
  }

  public static boolean startsWith(List<String> words, String... first) {
    return words.size() >= first.length && words.subList(0, first.length).equals(List.of(first));
  }

  private static <T> @Nullable T attempt(String word, Function<String, T> parser) {
    try {
      return parser.apply(word);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
