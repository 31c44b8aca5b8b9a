package org.pathproof.agent.rpki;

import java.util.Set;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Rpv;
import org.pathproof.policy.feed.VrpChange;

/** What the RPKI says now, and how its VRPs differ from the view before. */
public record RpkiView(RpkiData data, VrpChange vrps, Set<Rpv> rpvs) {}
