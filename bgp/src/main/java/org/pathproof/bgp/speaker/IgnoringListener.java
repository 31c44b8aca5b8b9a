package org.pathproof.bgp.speaker;

import java.util.List;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;

/** For a session that only announces: whatever the peer sends is dropped. */
final class IgnoringListener implements SessionListener {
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
