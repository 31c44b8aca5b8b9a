package org.pathproof.bmp;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RouteSink;

/** Keeps all events, and pushes back while it is set to full. */
final class RecordingSink implements RouteSink {
  final List<List<RouteEvent>> batches = new CopyOnWriteArrayList<>();
  volatile boolean full;
  volatile Runnable resume;

  @Override
  public boolean offer(List<RouteEvent> events, Runnable resume) {
    boolean room = !full;
    this.resume = resume;
    batches.add(events);
    return room;
  }

  List<RouteEvent> events() {
    return batches.stream().flatMap(List::stream).toList();
  }

  <T extends RouteEvent> List<T> events(Class<T> type) {
    return events().stream().filter(type::isInstance).map(type::cast).toList();
  }

  <T extends RouteEvent> List<T> awaitEvents(Class<T> type, int count) {
    await()
        .pollInterval(Duration.ofMillis(2))
        .atMost(Duration.ofSeconds(60))
        .until(() -> events(type).size() >= count);
    return events(type);
  }
}
