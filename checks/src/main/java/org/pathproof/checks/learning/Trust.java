package org.pathproof.checks.learning;

/** How far a route is believed. */
public enum Trust {
  /** It keeps known facts from ageing, and teaches none. */
  NONE,
  /** Its new facts count once they have lasted. */
  PROBATION,
  TRUSTED
}
