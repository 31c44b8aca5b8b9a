package org.pathproof.traceback.wire;

/** What became of a sample or a message. Each is a counter in {@code status}. */
public enum Fate {
  /** It led to a message, was relayed, or was taken as evidence. */
  ACCEPTED("accepted"),
  MALFORMED("malformed"),
  /** Not unicast, or ICMP other than an echo. */
  UNTRACEABLE("untraceable"),
  /** No one path in the router's table is known to be the one that the packet took. */
  NO_PATH("noPath"),
  /** For another network or another relay. */
  NOT_OURS("notOurs"),
  /** It lacks the signature that it must have. */
  REFUSED("refused"),
  STALE("stale"),
  DUPLICATE("duplicate"),
  /** Its route is a less specific one, or from another permitted origin. */
  OTHER_ROUTE("otherRoute"),
  OVER_LIMIT("overLimit"),
  /** It could not be sent, or handled. */
  FAILED("failed");

  private final String label;

  Fate(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }
}
