package org.pathproof.bgp.mrt;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Lines;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.SavedText;
import org.pathproof.model.Text;
import org.pathproof.model.View;

/** Reads the lines of {@code bgpdump -m}, with or without its options -l, -p and -u. */
final class TextDump {
  private static final Pattern TIME = Pattern.compile("(\\d{1,10})(?:\\.(\\d{1,9}))?");

  private final DumpListener listener;
  private final Warnings warnings;
  private List<String> lastFields = List.of();
  private @Nullable PathAttributes lastAttributes;

  TextDump(DumpListener listener, Warnings warnings) {
    this.listener = listener;
    this.warnings = warnings;
  }

  private record Timed(long millis, boolean fromTable, RouteEvent event) {}

  void read(InputStream in, Supplier<@Nullable String> streamFault) throws IOException {
    Lines lines = new Lines(SavedText.reader(in), Limits.LINE_CHARS);
    long whole = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!lines.wasEnded() && streamFault.get() != null) {
        break;
      }
      whole = lines.number();
      Timed timed = null;
      try {
        timed = line.isBlank() ? null : parse(line);
      } catch (IllegalArgumentException e) {
        warnings.add("line " + whole, e.getMessage() + "; the line is skipped");
      }
      if (timed != null) {
        listener.event(timed.millis(), timed.fromTable(), timed.event());
      }
    }
    String fault = streamFault.get();
    if (fault != null) {
      warnings.add("line " + (whole + 1), fault + "; nothing from here on is read");
    }
  }

  private @Nullable Timed parse(String line) {
    if (line.length() > Limits.LINE_CHARS) {
      throw new IllegalArgumentException(
          "it is longer than the limit of " + Limits.LINE_CHARS + " characters");
    }
    List<String> all = Arrays.asList(line.strip().split("\\|", -1));
    String type = all.get(0);
    if (!type.startsWith("BGP") && !type.startsWith("TABLE_DUMP")) {
      throw new IllegalArgumentException(Text.quoted(type) + " is not a record type");
    }
    if (type.contains("_LOCAL")) {
      throw new IllegalArgumentException("the collector itself sent this");
    }
    boolean numbered = TIME.matcher(field(all, 2)).matches();
    List<String> fields = all.subList(numbered ? 2 : 1, all.size());
    long millis = millis(fields.get(0));
    String kind = field(fields, 1);
    Peer peer = Peer.global(IpAddress.parse(field(fields, 2)));
    long peerAs = TextFields.asn(field(fields, 3));
    if (kind.equals("STATE")) {
      RouteEvent down =
          StateChanges.event(
              peer, peerAs, TextFields.u32(field(fields, 4)), TextFields.u32(field(fields, 5)));
      return down == null ? null : new Timed(millis, false, down);
    }
    boolean hasId = type.endsWith("_AP");
    List<Nlri> route =
        List.of(
            new Nlri(
                TextFields.prefix(field(fields, 4)),
                hasId ? (int) TextFields.u32(field(fields, 5)) : 0));
    return switch (kind) {
      case "W" -> new Timed(millis, false, new RouteEvent.Withdraw(peer, peerAs, View.PRE, route));
      case "A", "B" ->
          new Timed(
              millis,
              kind.equals("B"),
              new RouteEvent.Announce(
                  peer,
                  peerAs,
                  View.PRE,
                  route,
                  attributes(fields.subList(hasId ? 6 : 5, fields.size()))));
      default ->
          throw new IllegalArgumentException(Text.quoted(kind) + " is none of A, B, W and STATE");
    };
  }

  private PathAttributes attributes(List<String> fields) {
    if (lastAttributes == null || !fields.equals(lastFields)) {
      lastAttributes = TextFields.attributes(fields);
      lastFields = fields;
    }
    return lastAttributes;
  }

  private static String field(List<String> fields, int index) {
    if (index >= fields.size()) {
      throw TextFields.cutShort();
    }
    return fields.get(index);
  }

  private static long millis(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      throw new IllegalArgumentException(Text.quoted(text) + " is not a time in seconds");
    }
    String fraction = Objects.requireNonNullElse(time.group(2), "") + "000";
    return Long.parseLong(time.group(1)) * 1000 + Integer.parseInt(fraction, 0, 3, 10);
  }
}
