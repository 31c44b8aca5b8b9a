package org.pathproof.bench;

import java.util.List;
import java.util.Set;
import org.pathproof.bgp.speaker.SessionListener;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;

/** Listens to a session, and keeps nothing. */
final class Deaf implements SessionListener {
  @Override
  public void established(Set<Family> families, boolean addPath) {}

  @Override
  public void announced(List<Nlri> routes, PathAttributes attributes) {}

  @Override
  public void withdrawn(List<Nlri> routes) {}

  @Override
  public void endOfRib(Family family) {}

  @Override
  public boolean flush(Runnable resume) {
    return true;
  }

  @Override
  public void down(String reason) {}
}
