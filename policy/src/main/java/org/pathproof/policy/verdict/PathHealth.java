package org.pathproof.policy.verdict;

/**
 * What the probes have shown of a path. {@link VerdictMachine} says when each event happens.
 *
 * <p>A path in doubt keeps the state that it had: valid if it was working, and else pending.
 */
enum PathHealth {
  /** Nothing is concluded: pending. */
  NEW,
  /** Valid. */
  WORKING,
  /** It has failed, but the fault may be the agent's own. */
  SUSPECTED,
  /** The agent has been shown to be sound since, so one more failure settles it. */
  CONFIRMING,
  /** Invalid; but pending if it leads to a target that no other path reaches. */
  BROKEN,
  /** It answers again, but has flapped, and stays invalid for a while. */
  DAMPED;

  enum Event {
    ANSWERED,
    ANSWERED_WHILE_DAMPED,
    FAILED,
    AGENT_SHOWN_SOUND,
    FAILURE_CONFIRMED,
    UNPROBED_FOR_LONG,
    LAST_WORKING_PATH_LOST
  }

  /** Every transition. */
  PathHealth after(Event event) {
    return switch (event) {
      case ANSWERED -> WORKING;
      case ANSWERED_WHILE_DAMPED -> isDown() ? DAMPED : NEW;
      case FAILED -> isDown() ? BROKEN : isInDoubt() ? this : SUSPECTED;
      case AGENT_SHOWN_SOUND -> this == SUSPECTED ? CONFIRMING : this;
      case FAILURE_CONFIRMED -> BROKEN;
      // An agent that cannot see a recovery must not keep the route out.
      case UNPROBED_FOR_LONG -> isDown() ? NEW : this;
      // A path that flaps is better than none.
      case LAST_WORKING_PATH_LOST -> this == DAMPED ? WORKING : this;
    };
  }

  boolean isInDoubt() {
    return this == SUSPECTED || this == CONFIRMING;
  }

  boolean isDown() {
    return this == BROKEN || this == DAMPED;
  }
}
