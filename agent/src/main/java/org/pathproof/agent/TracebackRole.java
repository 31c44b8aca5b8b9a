package org.pathproof.agent;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.traceback.RoleStatus;
import org.pathproof.traceback.wire.Fate;

/** One role's part of {@code status}. Only the collector's has the fields of {@link Collected}. */
public record TracebackRole(
    boolean running,
    long packets,
    Map<String, Long> counts,
    @Nullable String lastError,
    @JsonUnwrapped @Nullable Collected collected) {
  public record Collected(int flows, int alerts, long alertsOverLimit) {}

  static TracebackRole of(RoleStatus role, @Nullable Collected collected) {
    Map<String, Long> counts = new LinkedHashMap<>();
    EnumSet.allOf(Fate.class).forEach(fate -> counts.put(fate.toString(), role.count(fate)));
    return new TracebackRole(role.running(), role.total(), counts, role.lastError(), collected);
  }
}
