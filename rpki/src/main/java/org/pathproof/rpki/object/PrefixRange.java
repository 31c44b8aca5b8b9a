package org.pathproof.rpki.object;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.ripe.ipresource.ImmutableResourceSet;
import org.pathproof.model.Prefix;

/** A prefix and its more-specifics up to a length, as ROAs and RPVs list them. */
public record PrefixRange(Prefix prefix, int maxLength) {
  public PrefixRange {
    if (maxLength < prefix.length() || maxLength > prefix.family().bits()) {
      throw new IllegalArgumentException(
          "the maximum length of %s is %d to %d, not %d"
              .formatted(prefix, prefix.length(), prefix.family().bits(), maxLength));
    }
  }

  /** Reads {@code PREFIX} or {@code PREFIX-MAX}. */
  public static PrefixRange parse(String text) {
    Matcher parts = Pattern.compile("(.*)-(\\d{1,3})").matcher(text);
    if (parts.matches()) {
      return new PrefixRange(Prefix.parse(parts.group(1)), Integer.parseInt(parts.group(2)));
    }
    Prefix prefix = Prefix.parse(text);
    return new PrefixRange(prefix, prefix.length());
  }

  public static ImmutableResourceSet resources(List<PrefixRange> ranges) {
    return ImmutableResourceSet.of(ranges.stream().map(r -> Resources.of(r.prefix)).toList());
  }

  @Override
  public String toString() {
    return prefix + (maxLength == prefix.length() ? "" : "-" + maxLength);
  }
}
