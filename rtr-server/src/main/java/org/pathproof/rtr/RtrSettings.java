package org.pathproof.rtr;

import java.time.Duration;

/**
 * How one router is served. The router is told {@code refresh}, {@code retry} and {@code expire},
 * whose ranges are those of RFC 8210, section 6.
 *
 * @param notifyInterval the least gap between Serial Notifies on one connection
 * @param step the most records in one serial, or 0 for no pacing
 * @param stepInterval the least gap between paced serials
 */
public record RtrSettings(
    int maxVersion,
    Duration refresh,
    Duration retry,
    Duration expire,
    Duration notifyInterval,
    int step,
    Duration stepInterval) {
  public RtrSettings {
    check("version", maxVersion, 0, Limits.HIGHEST_VERSION, "");
    check("refresh interval", refresh.toSeconds(), 1, 86_400, " seconds");
    check("retry interval", retry.toSeconds(), 1, 7_200, " seconds");
    check("expire interval", expire.toSeconds(), 600, 172_800, " seconds");
    if (expire.compareTo(refresh) <= 0 || expire.compareTo(retry) <= 0) {
      throw new IllegalArgumentException(
          "the RTR expire interval of "
              + expire.toSeconds()
              + " seconds must be longer than the refresh and retry intervals");
    }
    check("notify interval", notifyInterval.toMillis(), 0, 86_400_000, " ms");
    check("step", step, 0, Integer.MAX_VALUE, " records");
    check("step interval", stepInterval.toMillis(), 0, 86_400_000, " ms");
  }

  private static void check(String name, long value, long least, long most, String unit) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "the RTR %s must be %d to %d%s, not %d".formatted(name, least, most, unit, value));
    }
  }
}
