package org.pathproof.traceback.wire;

/** Which part of its journey a message is on. */
public enum Leg {
  DIRECT(0),
  TO_RELAY(1),
  RELAYED(2);

  private final int code;

  Leg(int code) {
    this.code = code;
  }

  /** The ICMP code. */
  public int code() {
    return code;
  }
}
