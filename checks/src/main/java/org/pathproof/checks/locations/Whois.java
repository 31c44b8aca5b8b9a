package org.pathproof.checks.locations;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.Location;
import org.pathproof.model.Lines;
import org.pathproof.model.Text;

/** Collects ASes and organisations from whois text, and joins them once all files are read. */
final class Whois {
  private record Holder(@Nullable String country, @Nullable Location location, Found file) {}

  private record Entry(AsRange range, String handle, WhoisObject object, Found file) {}

  private final Gazetteer gazetteer;
  private final Map<String, Holder> holders = new HashMap<>();
  private final List<Entry> entries = new ArrayList<>();
  private String handleJustBefore = "";

  Whois(Gazetteer gazetteer) {
    this.gazetteer = gazetteer;
  }

  void read(Lines lines, Found file) throws IOException {
    handleJustBefore = "";
    WhoisObject object = null;
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (line.isBlank()) {
        keep(object, file);
        object = null;
      } else if (!line.startsWith("#") && !line.startsWith("%")) {
        object = object == null ? new WhoisObject(lines.number()) : object;
        object.add(line);
      }
    }
    keep(object, file);
  }

  private void keep(@Nullable WhoisObject object, Found file) throws IOException {
    if (object == null) {
      return;
    }
    String before = handleJustBefore;
    handleJustBefore = object.ases().isEmpty() ? object.ownHandle() : "";
    if (!object.ases().isEmpty()) {
      AsRange range = AsRange.parse(object.ases());
      // ARIN's older answers name no organisation in the AS, but print it first.
      String handle =
          object.holderHandle().isEmpty() && !object.isRpsl() ? before : object.holderHandle();
      if (range == null) {
        file.leaveOut(
            object.line,
            Text.quoted(object.ases())
                + " is not a range of up to "
                + Limits.ASES_IN_A_RANGE
                + " ASes");
      } else {
        entries.add(new Entry(range, handle, object, file));
      }
    } else if (!object.ownHandle().isEmpty()) {
      String country = object.country(gazetteer);
      holders.put(
          object.ownHandle(), new Holder(country, object.location(gazetteer, country), file));
    }
    if (entries.size() > Limits.ASES || holders.size() > Limits.ORGANISATIONS) {
      throw new IOException(
          "more than the limit of "
              + Limits.ASES
              + " ASes or "
              + Limits.ORGANISATIONS
              + " organisations");
    }
  }

  void resolve() throws IOException {
    for (Entry entry : entries) {
      Holder holder = holders.get(entry.handle());
      Location location = locate(entry.object(), holder);
      if (location != null) {
        entry.file().add(entry.range(), location);
      } else {
        String lack =
            holder == null && !entry.handle().isEmpty()
                ? ", and its organisation "
                    + Text.quoted(entry.handle())
                    + " is in none of the files"
                : "";
        entry
            .file()
            .leaveOut(entry.object().line, "AS" + entry.range().first() + " has no country" + lack);
      }
    }
  }

  /** An AS that states another country than its holder's is not at the holder's address. */
  private @Nullable Location locate(WhoisObject as, @Nullable Holder holder) {
    String country = as.country(gazetteer);
    if (holder == null || holder.location() == null) {
      return as.location(gazetteer, country);
    }
    holder.file().served();
    Location own = as.location(gazetteer, country == null ? holder.country() : country);
    if (own == null) {
      return holder.location();
    }
    return country == null || country.equals(holder.country())
        ? Circles.smaller(own, holder.location())
        : own;
  }
}
