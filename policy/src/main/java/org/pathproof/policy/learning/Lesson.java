package org.pathproof.policy.learning;

/** How far a route is believed. */
public enum Lesson {
  /** It keeps known facts from ageing, and teaches none. */
  NONE,
  /** Its new facts count once they have lasted. */
  PROBATION,
  TRUSTED
}
