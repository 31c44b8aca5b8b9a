package org.pathproof.policy.check;

import java.util.List;
import org.pathproof.model.Attestation;
import org.pathproof.model.OriginValidity;
import org.pathproof.policy.alert.Alert;

/** What the control-plane checks say of one route. */
public record Findings(
    OriginValidity rov, AspaResult aspa, Attestation attestation, List<Alert> alerts) {}
