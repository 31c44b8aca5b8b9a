package org.pathproof.checks.locations;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.Location;

/** What one file says. */
final class Found {
  private final Path file;
  private final Map<Long, Location> locations = new HashMap<>();
  private final Set<Long> unknown = new HashSet<>();
  private final List<String> notes = new ArrayList<>();
  private long leftOut;
  private String firstLeftOut = "";
  private boolean servesOthers;

  Found(Path file) {
    this.file = file;
  }

  /** One registry entry, of which there may be a better one. */
  void add(AsRange range, Location location) throws IOException {
    for (long asn = range.first(); asn <= range.last(); asn++) {
      locations.merge(asn, location, Circles::smaller);
    }
    checkSize();
  }

  /** One of the places where an AS is present. If any is unknown, no circle covers them all. */
  void addSite(long asn, @Nullable Location site, long line) throws IOException {
    if (site != null) {
      locations.merge(asn, site, Circles::around);
    } else if (unknown.add(asn)) {
      leaveOut(line, "AS" + asn + " has an unknown place");
    }
    checkSize();
  }

  private void checkSize() throws IOException {
    if (locations.size() + unknown.size() > Limits.ASES) {
      throw new IOException("more than the limit of " + Limits.ASES + " ASes");
    }
  }

  void leaveOut(long line, String reason) {
    if (leftOut++ == 0) {
      firstLeftOut = "line " + line + ": " + reason;
    }
  }

  void note(String text) {
    notes.add(text);
  }

  /** An organisation in this file has placed an AS, perhaps of another file. */
  void served() {
    servesOthers = true;
  }

  Map<Long, Location> finish(Consumer<String> warnings) throws IOException {
    locations.keySet().removeAll(unknown);
    if (locations.isEmpty() && !servesOthers) {
      throw new IOException(
          file
              + ": it gives the location of no AS"
              + (leftOut > 0
                  ? "; " + firstLeftOut
                  : "; give rows like 'AS65000,52.37,4.90', whois text about ASes or an RIR"
                      + " delegated file"));
    }
    notes.forEach(note -> warnings.accept(file + ": " + note));
    if (leftOut > 0) {
      warnings.accept(
          file
              + ": entries that cannot be placed are left out: "
              + leftOut
              + ", first at "
              + firstLeftOut);
    }
    return locations;
  }
}
