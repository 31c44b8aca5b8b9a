package org.pathproof.api;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a reload of the configuration went.
 *
 * @param problem why the old configuration stays; null if the new one is in force
 * @param restartedFor the settings for which the agent restarted from its stored state
 * @param outdatedRouters those that need the output of {@code router-config} again
 */
public record Reloaded(
    @JsonIgnore @Nullable String problem,
    List<String> restartedFor,
    List<String> outdatedRouters) {}
