package org.pathproof.model;

import java.util.ArrayList;
import java.util.List;

/** What one step has changed, until the next step takes it. For one thread. */
public final class Changes<T> {
  private List<T> noted = new ArrayList<>();

  public void add(T change) {
    noted.add(change);
  }

  /** In the order in which they came. */
  public List<T> take() {
    if (noted.isEmpty()) {
      return List.of();
    }
    List<T> taken = noted;
    noted = new ArrayList<>();
    return taken;
  }
}
