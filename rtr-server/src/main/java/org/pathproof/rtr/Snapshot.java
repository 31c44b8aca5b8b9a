package org.pathproof.rtr;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpSet;

/**
 * The records of one serial, in descending order, shared by all who fetch it.
 *
 * @param added records that are not in the base
 * @param removed records that are
 */
record Snapshot(VrpSet base, VrpSet added, VrpSet removed) implements Iterable<Vrp> {
  @Override
  public Iterator<Vrp> iterator() {
    return new Iterator<>() {
      private int nextBase = base.size() - 1;
      private int nextAdded = added.size() - 1;
      private int nextRemoved = removed.size() - 1;

      @Override
      public boolean hasNext() {
        while (nextRemoved >= 0 && base.get(nextBase).equals(removed.get(nextRemoved))) {
          nextBase--;
          nextRemoved--;
        }
        return nextBase >= 0 || nextAdded >= 0;
      }

      @Override
      public Vrp next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        boolean fromBase =
            nextAdded < 0
                || (nextBase >= 0 && base.get(nextBase).compareTo(added.get(nextAdded)) > 0);
        return fromBase ? base.get(nextBase--) : added.get(nextAdded--);
      }
    };
  }
}
