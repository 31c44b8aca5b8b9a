package org.pathproof.checks;

/** What comes of a check's findings. */
public enum CheckMode {
  OFF,
  /** They are shown, and change no verdict. */
  ALERT,
  /** They make the path invalid. */
  ENFORCE
}
