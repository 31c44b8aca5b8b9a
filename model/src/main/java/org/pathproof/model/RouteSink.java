package org.pathproof.model;

import java.util.List;

/** Takes one router's events in order, and can push back on their sender. */
public interface RouteSink {
  /**
   * Takes over a batch, and never blocks.
   *
   * @return false if the sender must stop reading until {@code resume} has run, on any thread
   */
  boolean offer(List<RouteEvent> events, Runnable resume);
}
