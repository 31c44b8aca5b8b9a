package org.pathproof.model;

import java.util.List;

/** A change to a set of VRPs. No record is in both lists, or twice in one. */
public record VrpDelta(List<Vrp> announced, List<Vrp> withdrawn) {
  public VrpDelta {
    announced = List.copyOf(announced);
    withdrawn = List.copyOf(withdrawn);
  }

  public int size() {
    return announced.size() + withdrawn.size();
  }

  public boolean isEmpty() {
    return size() == 0;
  }
}
