package org.pathproof.rpki.sources;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of the RPKI inputs.
 *
 * @param ready all have been applied once; until then no origin feed is served
 * @param validatedAt when the trust anchors were last validated; null before that, or if there are
 *     none
 * @param slurmReadAt when the SLURM file in use was read; null if there is none
 */
public record RpkiStatus(
    boolean ready,
    int vrps,
    int aspas,
    int routerKeys,
    int rpvs,
    @Nullable Instant validatedAt,
    @Nullable Instant slurmReadAt,
    List<Source> sources,
    List<String> problems) {
  /** {@code builtAt} is null before its first data. */
  public record Source(
      String name, boolean inUse, int vrps, @Nullable Instant builtAt, @Nullable String problem) {}
}
