package org.pathproof.rpki.vrp;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.pathproof.model.Aspa;
import org.pathproof.model.Bytes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;
import org.pathproof.model.Text;
import org.pathproof.model.Vrp;

/** The values that VRP and SLURM files share. A bad one is an {@link IllegalArgumentException}. */
final class Fields {
  static final long NEVER = Long.MAX_VALUE;
  private static final int SKI_BYTES = 20;

  private Fields() {}

  /** The first of these members that is there. Programs spell them differently. */
  static JsonNode required(JsonNode object, String... names) {
    for (String name : names) {
      if (object.hasNonNull(name)) {
        return object.get(name);
      }
    }
    throw new IllegalArgumentException("'" + names[0] + "' is missing");
  }

  static long asn(String text) {
    String digits = text.regionMatches(true, 0, "AS", 0, 2) ? text.substring(2).strip() : text;
    return number(digits, Vrp.MAX_ASN, text, "an AS number");
  }

  static int length(String text) {
    return (int) number(withoutPoint(text), 128, text, "a prefix length");
  }

  /** Data frames write 24 as 24.0. Not for AS numbers, where 1.0 would be 65536. */
  private static String withoutPoint(String text) {
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
  }

  private static long number(String digits, long most, String written, String what) {
    if (digits.length() > 18 || !Text.isDigits(digits) || Long.parseLong(digits) > most) {
      throw new IllegalArgumentException(
          Text.quoted(written) + " is not " + what + "; use 0 to " + most);
    }
    return Long.parseLong(digits);
  }

  /** An empty maximum length means the prefix's own. */
  static Vrp vrp(String prefixText, String maxLength, String asn) {
    Prefix prefix = Prefix.parse(prefixText.strip());
    return new Vrp(
        prefix,
        maxLength.isBlank() ? prefix.length() : length(maxLength.strip()),
        asn(asn.strip()));
  }

  static Aspa aspa(JsonNode customer, JsonNode providers) {
    if (!providers.isArray()) {
      throw new IllegalArgumentException("the providers must be a list");
    }
    List<Long> asns = new ArrayList<>();
    providers.forEach(
        provider ->
            asns.add(asn((provider.isObject() ? required(provider, "asid") : provider).asText())));
    return new Aspa(asn(customer.asText()), asns);
  }

  static RouterKey routerKey(JsonNode key) {
    return new RouterKey(
        asn(required(key, "asn").asText()),
        ski(required(key, "SKI", "ski").asText()),
        bytes(base64(required(key, "routerPublicKey", "pubkey").asText())));
  }

  /** Hexadecimal in exports, base64 in SLURM. */
  static Bytes ski(String text) {
    String hex = text.replace(":", "");
    byte[] ski = hex.length() == 2 * SKI_BYTES ? HexFormat.of().parseHex(hex) : base64(text);
    if (ski.length != SKI_BYTES) {
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not a key identifier of " + SKI_BYTES + " bytes");
    }
    return bytes(ski);
  }

  private static byte[] base64(String text) {
    return Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/'));
  }

  private static Bytes bytes(byte[] array) {
    return Bytes.copyOf(array, 0, array.length);
  }

  /**
   * Seconds since the epoch, from that number or an ISO time, which is UTC unless it has a zone.
   */
  static long time(String text) {
    if (text.isEmpty() || text.equalsIgnoreCase("N/A")) {
      return NEVER;
    }
    if (text.indexOf('-') < 0 && text.indexOf('/') < 0) {
      return number(withoutPoint(text), Instant.MAX.getEpochSecond(), text, "a time in seconds");
    }
    // strftime's %z has no colon.
    String iso = text.replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2");
    try {
      return iso.matches(".*T.*[Z+-].*")
          ? OffsetDateTime.parse(iso).toEpochSecond()
          : LocalDateTime.parse(iso).toEpochSecond(ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not a time; write it like 2030-01-31T18:00:00Z", e);
    }
  }
}
