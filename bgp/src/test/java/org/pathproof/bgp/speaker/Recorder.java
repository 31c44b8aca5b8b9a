package org.pathproof.bgp.speaker;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;

/** A listener that keeps the peer's routes, and a line for everything else. */
final class Recorder implements SessionListener {
  final Map<Nlri, PathAttributes> routes = new ConcurrentHashMap<>();
  final List<String> events = new CopyOnWriteArrayList<>();
  volatile Predicate<Runnable> onFlush = resume -> true;
  volatile Runnable onAnnounced = () -> {};

  @Override
  public void established(Set<Family> families, boolean addPath) {
    events.add("established");
  }

  @Override
  public void announced(List<Nlri> announced, PathAttributes attributes) {
    onAnnounced.run();
    announced.forEach(route -> routes.put(route, attributes));
  }

  @Override
  public void withdrawn(List<Nlri> withdrawn) {
    withdrawn.forEach(routes::remove);
  }

  @Override
  public void endOfRib(Family family) {
    events.add("end of " + family);
  }

  @Override
  public boolean flush(Runnable resume) {
    return onFlush.test(resume);
  }

  @Override
  public void down(String reason) {
    routes.clear();
    events.add("down: " + reason);
  }
}
