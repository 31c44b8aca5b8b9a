package org.pathproof.config;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;
import org.pathproof.model.Vrp;

/** Parsers for single values, in files, flags and requests. Each says what to write instead. */
public final class Values {
  private static final Pattern DURATION =
      Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,6})?) ?(ms|s|m|h|d)");
  private static final Map<String, Long> UNIT_MILLIS =
      Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
  private static final Pattern ENDPOINT = Pattern.compile("(?:\\[(.+)]|([^:]+)):([0-9]+)");
  private static final Pattern ASN =
      Pattern.compile("(?i)(?:AS ?)?([0-9]{1,10})(?:\\.([0-9]{1,5}))?");

  private Values() {}

  public static Duration duration(String text) {
    Matcher match = DURATION.matcher(text.toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      throw new IllegalArgumentException(
          Text.quoted(text)
              + " is not a duration; write a number and a unit, like 300ms, 10s, 5m, 2h or 1d");
    }
    long unit = requireNonNull(UNIT_MILLIS.get(match.group(2)));
    return Duration.ofMillis(
        new BigDecimal(match.group(1)).multiply(BigDecimal.valueOf(unit)).longValue());
  }

  public static Function<String, Duration> duration(String least, String most) {
    return text -> {
      Duration value = duration(text);
      if (value.compareTo(duration(least)) < 0 || value.compareTo(duration(most)) > 0) {
        throw new IllegalArgumentException(text + " is out of range; use " + least + " to " + most);
      }
      return value;
    };
  }

  public static Instant time(String text) {
    try {
      return OffsetDateTime.parse(text.replace(' ', 'T')).toInstant();
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          Text.quoted(text)
              + " is not a time with a zone; write it like 2030-01-31T18:00Z or"
              + " 2030-01-31T19:00+01:00",
          e);
    }
  }

  public static Function<String, Long> number(long least, long most) {
    return text -> {
      String digits = text.replace("_", "");
      if (!digits.matches("[0-9]{1,18}")
          || Long.parseLong(digits) < least
          || Long.parseLong(digits) > most) {
        throw new IllegalArgumentException(
            Text.quoted(text)
                + " is not allowed; use a whole number from "
                + least
                + " to "
                + most);
      }
      return Long.parseLong(digits);
    };
  }

  public static Function<String, Integer> integer(int least, int most) {
    return number(least, most).andThen(Long::intValue);
  }

  /** Takes 65000, AS65000 and the dotted form of RFC 5396. */
  public static long asn(String text) {
    Matcher match = ASN.matcher(text);
    if (match.matches()) {
      long first = Long.parseLong(match.group(1));
      long low = match.group(2) == null ? 0 : Long.parseLong(match.group(2));
      long asn = match.group(2) == null ? first : (first << 16) + low;
      if (asn >= 1 && asn <= Vrp.MAX_ASN && low <= 0xffff) {
        return asn;
      }
    }
    throw new IllegalArgumentException(
        Text.quoted(text) + " is not an AS number; use 1 to " + Vrp.MAX_ASN);
  }

  public static boolean bool(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default ->
          throw new IllegalArgumentException(
              Text.quoted(text) + " is not allowed; write true or false");
    };
  }

  public static InetSocketAddress endpoint(String text) {
    Matcher match = ENDPOINT.matcher(text);
    if (!match.matches()) {
      throw new IllegalArgumentException(
          Text.quoted(text)
              + " is not an address and port; write it like \"127.0.0.1:3323\" or \"[::1]:3323\"");
    }
    String host = match.group(1) != null ? match.group(1) : match.group(2);
    IpAddress address = IpAddress.parse(host.equalsIgnoreCase("localhost") ? "127.0.0.1" : host);
    return new InetSocketAddress(address.toInetAddress(), integer(1, 65535).apply(match.group(3)));
  }

  public static String format(InetSocketAddress endpoint) {
    IpAddress address = IpAddress.of(endpoint.getAddress());
    return (address.family() == Family.IPV6 ? "[" + address + "]" : address.toString())
        + ":"
        + endpoint.getPort();
  }

  /** An enum constant by its lower-case text. */
  public static <E extends Enum<E>> Function<String, E> choice(Class<E> type) {
    return choice(List.of(type.getEnumConstants()));
  }

  public static <E extends Enum<E>> Function<String, E> choice(List<E> constants) {
    return choice(constants, Values::label);
  }

  static <T> Function<String, T> choice(List<T> choices, Function<T, String> label) {
    return text -> {
      for (T choice : choices) {
        if (label.apply(choice).equalsIgnoreCase(text)) {
          return choice;
        }
      }
      List<String> labels = choices.stream().map(label).toList();
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not allowed; choose from " + String.join(", ", labels));
    };
  }

  public static String label(Enum<?> constant) {
    return constant.toString().toLowerCase(Locale.ROOT);
  }

  /** A word that is safe in logs, commands and router configuration. */
  static Function<String, String> word(int longest) {
    return text -> {
      if (text.length() > longest || !text.matches("[A-Za-z0-9][A-Za-z0-9._-]*")) {
        throw new IllegalArgumentException(
            Text.quoted(text)
                + " is not allowed; use up to "
                + longest
                + " letters, digits, '.', '_' and '-'");
      }
      return text;
    };
  }
}
