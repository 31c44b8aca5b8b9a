package org.pathproof.agent;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.pathproof.bgp.speaker.SessionListener;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;

/** Hands what an export session hears to the policy's thread, one batch at a time. */
final class ExportInput implements SessionListener {
  private final Peer peer;
  private final Function<List<RouteEvent>, CompletableFuture<?>> sink;
  private List<RouteEvent> batch = new ArrayList<>();

  ExportInput(IpAddress agent, Function<List<RouteEvent>, CompletableFuture<?>> sink) {
    this.peer = Peer.global(agent);
    this.sink = sink;
  }

  @Override
  public void established(Set<Family> families, boolean addPath) {}

  @Override
  public void announced(List<Nlri> routes, PathAttributes attributes) {
    batch.add(new RouteEvent.Announce(peer, 0, View.OUT_POST, routes, attributes));
  }

  @Override
  public void withdrawn(List<Nlri> routes) {
    batch.add(new RouteEvent.Withdraw(peer, 0, View.OUT_POST, routes));
  }

  @Override
  public void endOfRib(Family family) {}

  @Override
  public boolean flush(Runnable resume) {
    if (batch.isEmpty()) {
      return true;
    }
    var unused = sink.apply(batch).whenComplete((done, failure) -> resume.run());
    batch = new ArrayList<>();
    return false;
  }

  @Override
  public void down(String reason) {
    batch.add(new RouteEvent.Disconnected(reason));
    flush(() -> {});
  }
}
