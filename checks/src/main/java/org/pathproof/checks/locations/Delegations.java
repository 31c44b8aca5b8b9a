package org.pathproof.checks.locations;

import java.io.IOException;
import java.util.Locale;
import java.util.Set;
import org.pathproof.checks.Location;
import org.pathproof.model.Lines;
import org.pathproof.model.Text;

/** The RIRs' statistics files: registry, country, type, first number, count, date and status. */
final class Delegations {
  private static final Set<String> IN_USE = Set.of("allocated", "assigned");

  private Delegations() {}

  static void read(Lines lines, Gazetteer gazetteer, Found found) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String[] fields = line.strip().split("\\|", -1);
      if (fields.length < 7
          || !fields[2].equals("asn")
          || fields[0].startsWith("#")
          || !IN_USE.contains(fields[6].toLowerCase(Locale.ROOT))) {
        continue;
      }
      long first = AsRange.number(fields[3]);
      AsRange range = AsRange.of(first, first + AsRange.number(fields[4]) - 1);
      Location country = gazetteer.country(fields[1]);
      if (range == null) {
        found.leaveOut(lines.number(), "not a range of up to " + Limits.ASES_IN_A_RANGE + " ASes");
      } else if (country == null) {
        found.leaveOut(lines.number(), Text.quoted(fields[1]) + " is not a country");
      } else {
        found.add(range, country);
      }
    }
  }
}
