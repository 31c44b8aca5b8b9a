package org.pathproof.agent;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.pathproof.model.IpAddress;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RouteSink;

/**
 * Keeps the agent from reading its own steered routes back, which the router reports like any
 * others.
 */
record WithoutOwnSession(Set<IpAddress> agent, RouteSink sink) implements RouteSink {
  @Override
  public boolean offer(List<RouteEvent> events, Runnable resume) {
    List<RouteEvent> others = new ArrayList<>(events);
    others.removeIf(
        event ->
            event instanceof RouteEvent.OfPeer report
                && report.peer().inDefaultInstance()
                && agent.contains(report.peer().address()));
    return sink.offer(others, resume);
  }
}
