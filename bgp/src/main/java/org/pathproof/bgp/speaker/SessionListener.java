package org.pathproof.bgp.speaker;

import java.util.List;
import java.util.Set;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;

/**
 * Hears what a peer says, on the session's event loop. An exception from it ends the connection, so
 * that the peer sends everything again.
 */
public interface SessionListener {

  /** {@code addPath}: the peer sends path ids in all these families. */
  void established(Set<Family> families, boolean addPath);

  void announced(List<Nlri> routes, PathAttributes attributes);

  /** May name routes that were never announced. */
  void withdrawn(List<Nlri> routes);

  void endOfRib(Family family);

  /**
   * Called after each read, and at least every 1,024 calls above.
   *
   * @return false to stop reading until {@code resume} has run, on any thread
   */
  boolean flush(Runnable resume);

  /**
   * All the peer's routes are gone. Follows only {@link #established}, even while reading is
   * stopped.
   */
  void down(String reason);
}
