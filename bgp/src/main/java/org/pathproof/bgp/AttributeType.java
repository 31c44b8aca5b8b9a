package org.pathproof.bgp;

import org.jspecify.annotations.Nullable;

/** The path attributes whose form is checked, with the rules of RFC 7606, section 7. */
enum AttributeType {
  ORIGIN(1, Flags.WELL_KNOWN, Length.EXACTLY, 1),
  AS_PATH(2, Flags.WELL_KNOWN, Length.ANY, 0),
  NEXT_HOP(3, Flags.WELL_KNOWN, Length.ANY, 0),
  MULTI_EXIT_DISC(4, Flags.OPTIONAL, Length.EXACTLY, 4),
  LOCAL_PREF(5, Flags.WELL_KNOWN, Length.EXACTLY, 4),
  ATOMIC_AGGREGATE(6, Flags.WELL_KNOWN, Length.EXACTLY, 0),
  AGGREGATOR(7, Flags.OPTIONAL_TRANSITIVE, Length.ANY, 0),
  COMMUNITIES(8, Flags.OPTIONAL_TRANSITIVE, Length.MULTIPLE, 4),
  ORIGINATOR_ID(9, Flags.OPTIONAL, Length.EXACTLY, 4),
  CLUSTER_LIST(10, Flags.OPTIONAL, Length.MULTIPLE, 4),
  MP_REACH_NLRI(14, Flags.OPTIONAL, Length.ANY, 0),
  MP_UNREACH_NLRI(15, Flags.OPTIONAL, Length.ANY, 0),
  EXTENDED_COMMUNITIES(16, Flags.OPTIONAL_TRANSITIVE, Length.MULTIPLE, 8),
  AS4_PATH(17, Flags.OPTIONAL_TRANSITIVE, Length.ANY, 0),
  AS4_AGGREGATOR(18, Flags.OPTIONAL_TRANSITIVE, Length.EXACTLY, 8),
  IPV6_EXTENDED_COMMUNITIES(25, Flags.OPTIONAL_TRANSITIVE, Length.MULTIPLE, 20),
  LARGE_COMMUNITIES(32, Flags.OPTIONAL_TRANSITIVE, Length.MULTIPLE, 12),
  ONLY_TO_CUSTOMER(35, Flags.OPTIONAL_TRANSITIVE, Length.EXACTLY, 4);

  /** The bits of an attribute's first byte. */
  static final class Flags {
    static final int WELL_KNOWN = 0x40;
    static final int OPTIONAL = 0x80;
    static final int OPTIONAL_TRANSITIVE = 0xc0;
    static final int EXTENDED_LENGTH = 0x10;

    private Flags() {}
  }

  private enum Length {
    ANY,
    EXACTLY,
    MULTIPLE
  }

  private static final @Nullable AttributeType[] BY_CODE = new AttributeType[256];

  static {
    for (AttributeType type : values()) {
      BY_CODE[type.code] = type;
    }
  }

  final int code;
  final int flags;
  private final Length rule;
  private final int unit;

  AttributeType(int code, int flags, Length rule, int unit) {
    this.code = code;
    this.flags = flags;
    this.rule = rule;
    this.unit = unit;
  }

  static @Nullable AttributeType of(int code) {
    return BY_CODE[code];
  }

  /** What is wrong with an attribute of this type that has these flags and this length. */
  @Nullable Fault check(int foundFlags, int length) {
    int kind = foundFlags & Flags.OPTIONAL_TRANSITIVE;
    if (kind != flags) {
      return malformed("has flags 0x%02x, but must have 0x%02x".formatted(kind, flags));
    }
    if (rule == Length.EXACTLY && length != unit) {
      return malformed("has " + length + " bytes, but must have " + unit);
    }
    if (rule == Length.MULTIPLE && (length == 0 || length % unit != 0)) {
      return malformed("has " + length + " bytes, but must have a positive multiple of " + unit);
    }
    return null;
  }

  Fault malformed(String problem) {
    return switch (this) {
      case ATOMIC_AGGREGATE, AGGREGATOR, AS4_PATH, AS4_AGGREGATOR ->
          Fault.discard(this + " " + problem);
      default -> Fault.withdraw(this + " " + problem);
    };
  }
}
