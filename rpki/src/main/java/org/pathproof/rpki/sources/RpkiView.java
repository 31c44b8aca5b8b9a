package org.pathproof.rpki.sources;

import java.util.Set;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Rpv;
import org.pathproof.model.VrpChange;

/** What the RPKI says now, and how its VRPs differ from the view before. */
public record RpkiView(RpkiData data, VrpChange vrps, Set<Rpv> rpvs) {
  /** Both changes as one. */
  public RpkiView followedBy(RpkiView next) {
    return new RpkiView(next.data, VrpChange.between(vrps.before(), next.vrps.after()), next.rpvs);
  }
}
