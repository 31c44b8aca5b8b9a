package org.pathproof.bgp.mrt;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.pathproof.model.Nlri;
import org.pathproof.model.RouteEvent;

/** Keeps all that a reader says. */
final class Heard implements DumpListener {
  final List<RouteEvent> events = new ArrayList<>();
  final List<String> lines = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  long bytesRead;
  long fileBytes;

  static Heard of(Path file) throws IOException {
    Heard heard = new Heard();
    DumpReader.read(file, heard);
    return heard;
  }

  /** One line a route: time, kind, peer, peer AS, prefix, path id, next hop and AS path. */
  @Override
  public void event(long epochMillis, boolean fromTable, RouteEvent event) {
    events.add(event);
    if (event instanceof RouteEvent.Announce announce) {
      for (Nlri route : announce.routes()) {
        line(
            epochMillis,
            fromTable ? "B" : "A",
            announce.peer(),
            announce.peerAs(),
            route.prefix(),
            route.pathId(),
            announce.attributes().nextHop(),
            announce.attributes().asPath());
      }
    } else if (event instanceof RouteEvent.Withdraw withdraw) {
      withdraw
          .routes()
          .forEach(
              route ->
                  line(
                      epochMillis,
                      "W",
                      withdraw.peer(),
                      withdraw.peerAs(),
                      route.prefix(),
                      route.pathId()));
    } else {
      RouteEvent.PeerDown down = (RouteEvent.PeerDown) event;
      line(epochMillis, "down", down.peer(), down.peerAs());
    }
  }

  @Override
  public void multicast(RouteEvent event) {
    line("multicast");
    event(0, false, event);
  }

  private void line(Object... parts) {
    lines.add(Arrays.stream(parts).map(String::valueOf).collect(Collectors.joining(" ")).strip());
  }

  @Override
  public void warning(String text) {
    warnings.add(text);
  }

  @Override
  public void progress(long bytesRead, long fileBytes) {
    this.bytesRead = bytesRead;
    this.fileBytes = fileBytes;
  }
}
