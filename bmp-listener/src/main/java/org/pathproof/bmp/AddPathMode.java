package org.pathproof.bmp;

/** Whether a router's reports carry add-path ids. */
public enum AddPathMode {
  /** As the OPENs say, unless the routes can only be read the other way. */
  AUTO,
  ON,
  OFF
}
