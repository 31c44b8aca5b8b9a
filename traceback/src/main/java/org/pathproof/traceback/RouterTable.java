package org.pathproof.traceback;

import java.util.List;
import java.util.Map;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** What the generator needs to know from the router. It is asked on the generator's thread. */
public interface RouterTable {
  /** One path to a prefix. */
  record Entry(IpAddress nextHop, AsPath asPath) {}

  /** The paths that the router may be using for exactly this prefix. This may wait briefly. */
  List<Entry> paths(Prefix prefix);

  /** The AS of each neighbour, by its address. */
  Map<IpAddress, Long> sessions();
}
