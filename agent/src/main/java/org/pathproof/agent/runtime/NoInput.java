package org.pathproof.agent.runtime;

import java.util.List;
import org.pathproof.bgp.speaker.SessionListener;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;

/** For a session that only steers: whatever the router sends on it is dropped. */
final class NoInput implements SessionListener {
  @Override
  public void established() {}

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
