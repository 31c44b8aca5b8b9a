package org.pathproof.bgp;

import org.jspecify.annotations.Nullable;

/** An error that costs an attribute or the routes of one UPDATE, but not the session (RFC 7606). */
public record Fault(Handling handling, String message) {
  /** From the mildest to the gravest. */
  public enum Handling {
    ATTRIBUTE_DISCARD,
    TREAT_AS_WITHDRAW
  }

  static Fault discard(String message) {
    return new Fault(Handling.ATTRIBUTE_DISCARD, message);
  }

  static Fault withdraw(String message) {
    return new Fault(Handling.TREAT_AS_WITHDRAW, message);
  }

  /** The graver of the two, or the first if they are alike. */
  static @Nullable Fault graver(@Nullable Fault first, @Nullable Fault second) {
    return first == null || (second != null && second.handling.compareTo(first.handling) > 0)
        ? second
        : first;
  }

  public boolean withdraws() {
    return handling == Handling.TREAT_AS_WITHDRAW;
  }
}
