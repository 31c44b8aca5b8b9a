package org.pathproof.rpki.rp;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Rpv;

/**
 * The outcome of one run.
 *
 * @param problems bounded in number, and printable
 * @param complete every TAL gave a tree, fresh or cached
 * @param nextExpiry the earliest time at which something used expires; {@link Instant#MAX} if none
 */
public record Validation(
    RpkiData data, Set<Rpv> rpvs, List<String> problems, boolean complete, Instant nextExpiry) {
  public Validation {
    rpvs = Set.copyOf(rpvs);
    problems = List.copyOf(problems);
  }
}
