package org.pathproof.agent.state;

import org.jspecify.annotations.Nullable;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.rtr.RtrPosition;

/** How far a router had been brought. {@code position} is null if it was served no feed. */
public record Checkpoint(@Nullable RtrPosition position, Refreshes.Owed refreshes) {}
