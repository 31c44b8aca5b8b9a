package org.pathproof.journal.incidents;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.pathproof.journal.Notice;

/** Somewhere that notices go. It is used by one thread. */
interface Sink {
  /** Safe to show. It also marks the sink's notices in the journal. */
  String name();

  /** How many of the waiting notices go into the next message. */
  int portion(int waiting);

  /** {@code dropped}: how many notices before these were given up. */
  void deliver(List<Notice> notices, long dropped) throws Failure, InterruptedException;

  /** The kernel's name for this host, which needs no look-up; a dash if there is none. */
  static String hostName() {
    try {
      String name = Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
      return name.matches("[!-~]{1,255}") ? name : "-";
    } catch (IOException e) {
      return "-";
    }
  }

  /** Its message is safe to show. */
  final class Failure extends Exception {
    private static final long serialVersionUID = 1;

    /** The least time to wait. */
    final Duration retryAfter;

    /** The fault is with this message, so others may fare better. */
    final boolean rejected;

    Failure(String reason) {
      this(reason, Duration.ZERO, false);
    }

    Failure(String reason, Duration retryAfter, boolean rejected) {
      super(reason);
      this.retryAfter = retryAfter;
      this.rejected = rejected;
    }
  }
}
