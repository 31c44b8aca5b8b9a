package org.pathproof.policy.readback;

/** Something that is wanted of the router, for one prefix. */
public interface Goal {
  /** What a look has shown. */
  enum Seen {
    DONE,
    NOT_DONE,
    /** The router does not show it, either way. */
    UNKNOWN,
    /** It cannot have happened yet, which is not the router's fault. */
    WAITING,
    /** Nothing more is wanted. */
    OVER
  }

  Seen look(long now);

  /** Tries again, by whatever means the router has. The first attempt is number 1. */
  default void mend(int attempt, long now) {}
}
