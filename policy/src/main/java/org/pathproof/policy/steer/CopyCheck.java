package org.pathproof.policy.steer;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;

/**
 * Whether the router's configuration would treat a copy as it does the path itself.
 *
 * @param hazard why it would not, with the remedy; null if nothing is known against it
 * @param unchecked why that could not be found out; null if it was
 * @param incomplete the neighbours whose routes BMP shows without some of their attributes
 * @param weighted nothing is known to keep a copy from winning by its weight
 */
public record CopyCheck(
    @Nullable String hazard,
    @Nullable String unchecked,
    Set<IpAddress> incomplete,
    boolean weighted) {
  /** Nothing is steered before a configuration that can be read has been. */
  public static final CopyCheck NOT_YET_READ =
      new CopyCheck("the router's configuration has not been read yet", null, Set.of(), true);

  public static CopyCheck unchecked(String why) {
    return new CopyCheck(null, why, Set.of(), true);
  }
}
