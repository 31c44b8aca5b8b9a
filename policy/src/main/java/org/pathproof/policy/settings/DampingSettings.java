package org.pathproof.policy.settings;

import java.time.Duration;

/**
 * A path that has failed {@code after} times within {@code window} must work for {@code hold}
 * before it is valid again. Each further failure doubles that, up to {@code window}.
 */
public record DampingSettings(int after, Duration window, Duration hold) {}
