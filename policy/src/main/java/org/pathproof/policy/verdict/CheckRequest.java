package org.pathproof.policy.verdict;

import java.util.Locale;
import org.pathproof.model.IpAddress;

/** Who asks for a path to be checked, and against which validation server. */
public record CheckRequest(Source source, IpAddress validator) {
  /** Who can ask, strongest first. */
  public enum Source {
    RPV,
    COMMUNITY,
    TARGET;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
