package org.pathproof.bgp.mrt;

import org.pathproof.model.RouteEvent;

/** Hears what a file holds, in its order, on the thread that reads it. */
public interface DumpListener {
  /**
   * An {@code Announce} or {@code Withdraw} in the pre-policy view, or a {@code PeerDown} for a
   * state change out of Established.
   *
   * @param epochMillis the record's time, also for a table entry
   * @param fromTable a table entry, not an update
   */
  void event(long epochMillis, boolean fromTable, RouteEvent event);

  /** An update of multicast routes. */
  default void multicast(RouteEvent event) {}

  /** Names the record and its offset, or the line. Repeats are counted after the first few. */
  void warning(String text);

  /** Both count packed bytes. {@code fileBytes} is 0 for a pipe. */
  default void progress(long bytesRead, long fileBytes) {}
}
