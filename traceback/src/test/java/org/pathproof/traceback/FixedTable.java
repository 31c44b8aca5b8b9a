package org.pathproof.traceback;

import java.util.List;
import java.util.Map;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** A table with the same paths for one prefix, always. */
record FixedTable(Prefix prefix, List<RouterTable.Entry> entries, Map<IpAddress, Long> sessions)
    implements RouterTable {
  static final FixedTable EMPTY = new FixedTable(Prefix.FIRST, List.of(), Map.of());

  @Override
  public List<RouterTable.Entry> paths(Prefix wanted) {
    return wanted.equals(prefix) ? entries : List.of();
  }
}
