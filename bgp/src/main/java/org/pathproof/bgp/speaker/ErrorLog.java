package org.pathproof.bgp.speaker;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts errors by kind, and logs each kind at most once in a while. For one thread. */
final class ErrorLog {
  private static final Logger LOG = LoggerFactory.getLogger(BgpSpeaker.class);

  private static final class Tally {
    long count;
    long nextLine = System.nanoTime();
  }

  private final String subject;
  private final Map<String, Tally> tallies = new HashMap<>();
  private @Nullable String last;

  ErrorLog(String subject) {
    this.subject = subject;
  }

  void report(String message) {
    report(message, message, 1);
  }

  void report(String kind, String message, int times) {
    Tally tally = count(kind, message, times);
    long now = System.nanoTime();
    if (now - tally.nextLine >= 0) {
      tally.nextLine = now + Limits.LOG_INTERVAL.toNanos();
      LOG.warn("{}: {}", subject, last);
    }
  }

  /** For an error that has been logged already. */
  void remember(String message) {
    count(message, message, 1);
  }

  @Nullable String last() {
    return last;
  }

  private Tally count(String kind, String message, int times) {
    if (tallies.size() == Limits.ERROR_KINDS && !tallies.containsKey(kind)) {
      kind = "";
    }
    Tally tally = tallies.computeIfAbsent(kind, unused -> new Tally());
    tally.count += times;
    last = tally.count == 1 ? message : message + " (" + tally.count + " like this so far)";
    return tally;
  }
}
