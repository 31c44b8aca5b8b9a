package org.pathproof.policy.check;

import org.pathproof.model.OriginValidity;

/** What the control-plane checks say of one route. */
public record Findings(OriginValidity rov, AspaResult aspa) {}
