package org.pathproof.policy.alerts;

import org.pathproof.checks.alert.Alert;

/** An alert has been raised, or has cleared. */
public record AlertChange(Alert alert, boolean raised) {}
