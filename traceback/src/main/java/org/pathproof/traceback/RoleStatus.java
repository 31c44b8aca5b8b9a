package org.pathproof.traceback;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.traceback.wire.Fate;

/**
 * How one role is doing.
 *
 * @param counts what became of the packets that the kernel copied to it
 * @param lastError about one packet
 * @param problem why it is not running, and the remedy
 */
public record RoleStatus(
    String role,
    boolean running,
    Map<Fate, Long> counts,
    @Nullable String lastError,
    @Nullable String problem) {
  public long count(Fate fate) {
    return counts.getOrDefault(fate, 0L);
  }

  public long total() {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }
}
