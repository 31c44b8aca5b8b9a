package org.pathproof.prober;

import java.util.List;

/**
 * What the prober is doing.
 *
 * @param sent attempts since the start
 * @param inFlight probes that have started and not ended
 * @param queued probes that wait to start
 * @param egresses egresses installed in the kernel, counting each address family
 * @param problems what on this host spoils probes, each with its remedy
 */
public record ProberStatus(
    long sent, int inFlight, int queued, int egresses, List<String> problems) {
  public ProberStatus {
    problems = List.copyOf(problems);
  }
}
