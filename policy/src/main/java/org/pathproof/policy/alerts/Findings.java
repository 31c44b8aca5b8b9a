package org.pathproof.policy.alerts;

import java.util.List;
import org.pathproof.checks.AspaResult;
import org.pathproof.checks.alert.Alert;
import org.pathproof.model.Attestation;
import org.pathproof.model.OriginValidity;

/** What the control-plane checks say of one route. */
public record Findings(
    OriginValidity rov, AspaResult aspa, Attestation attestation, List<Alert> alerts) {}
