package org.pathproof.agent.survey;

import java.util.Collections;
import java.util.List;

/**
 * BIRD's own part of a survey.
 *
 * @param carelessKernels the kernel protocols that would export a rejected route
 */
public record BirdSetup(List<String> tokens, List<String> carelessKernels)
    implements Survey.Dialect {
  /** Whether the configuration has this text, comments and layout aside. */
  public boolean includes(String text) {
    return Collections.indexOfSubList(tokens, BirdTokens.split(text)) >= 0;
  }

  public boolean definesOurFunction() {
    return includes("function pathproof(");
  }
}
