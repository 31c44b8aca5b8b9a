package org.pathproof.rtr;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of one cache.
 *
 * @param records how many are published
 * @param queued how many changes wait for their step
 */
public record RtrStatus(
    boolean ready,
    long serial,
    int records,
    int queued,
    List<RtrClient> clients,
    @Nullable String lastError) {
  public RtrStatus {
    clients = List.copyOf(clients);
  }
}
