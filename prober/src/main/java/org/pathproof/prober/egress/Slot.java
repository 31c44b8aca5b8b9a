package org.pathproof.prober.egress;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.NameLock;

/**
 * One agent's share of the marks, tables and rule priorities in a network namespace. An egress uses
 * one number as both its mark and its table. These numbers identify leftovers, so they stay the
 * same from release to release.
 */
record Slot(int number) {
  static final int COUNT = 16;

  /** Also keeps marks clear of bits 14 to 23, to which common container networks give meanings. */
  static final int EGRESSES = 8192;

  static final int MARK_MASK = -EGRESSES;

  private static final int FIRST_MARK = 0x7000_0000;
  private static final int SLOT_SHIFT = 24;
  private static final int FIRST_PRIORITY = 171;
  private static final int PRIORITIES = 3;

  static List<Slot> all() {
    return IntStream.range(0, COUNT).mapToObj(Slot::new).toList();
  }

  /** Null if a live agent holds the slot. */
  @Nullable NameLock tryLock() throws ErrnoException {
    return NameLock.tryLock("pathproof/egress/" + number);
  }

  int mark(int index) {
    return FIRST_MARK + (number << SLOT_SHIFT) + index;
  }

  boolean ownsMark(int mark) {
    return (mark & MARK_MASK) == mark(0);
  }

  int skipPriority() {
    return FIRST_PRIORITY + number * PRIORITIES;
  }

  int egressPriority() {
    return skipPriority() + 1;
  }

  int closingPriority() {
    return skipPriority() + 2;
  }
}
