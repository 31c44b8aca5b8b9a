package org.pathproof.rtr;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Aspa;
import org.pathproof.model.RouterKey;
import org.pathproof.model.Vrp;

/** What an upstream cache has sent. */
sealed interface Reply {
  record Notify(int sessionId, long serial) implements Reply {}

  record Start(int version, int sessionId) implements Reply {}

  record PrefixRecord(Vrp vrp, boolean announce) implements Reply {}

  record KeyRecord(RouterKey key, boolean announce) implements Reply {}

  /** {@code aspa} is null in a withdrawal. */
  record AspaRecord(long customer, @Nullable Aspa aspa) implements Reply {}

  record End(
      int version, int sessionId, long serial, Duration refresh, Duration retry, Duration expire)
      implements Reply {}

  record Reset() implements Reply {}

  record Report(int version, int code, String description) implements Reply {}
}
