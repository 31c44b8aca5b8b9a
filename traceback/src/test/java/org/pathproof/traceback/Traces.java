package org.pathproof.traceback;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.pathproof.model.IpAddress;
import org.pathproof.traceback.wire.HmacKey;
import org.pathproof.traceback.wire.Trace;

/** Messages for the tests. Our AS is 1, and our prefix 203.0.113.0/24. */
public final class Traces {
  public static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
  public static final IpAddress SOURCE = IpAddress.parse("198.51.100.1");
  public static final IpAddress DESTINATION = IpAddress.parse("203.0.113.1");

  private Traces() {}

  public static HmacKey key(long as) {
    return new HmacKey(("the thirty-two character key of AS " + as).getBytes(UTF_8));
  }

  public static List<Long> path(String text) {
    return Stream.of(text.split(" ", -1)).map(Long::valueOf).toList();
  }

  public static Trace trace(String path, Instant time, long relayAs) {
    return new Trace(9, time, 20_000, "r1", SOURCE, DESTINATION, path(path), 24, relayAs);
  }
}
