package org.pathproof.bgp;

/** The ways a message can be unusable, each with its NOTIFICATION code and subcode (RFC 4271). */
public enum BgpError {
  CONNECTION_NOT_SYNCHRONIZED(1, 1),
  BAD_MESSAGE_LENGTH(1, 2),
  BAD_MESSAGE_TYPE(1, 3),
  MALFORMED_OPEN(2, 0),
  UNSUPPORTED_VERSION(2, 1),
  MALFORMED_ATTRIBUTE_LIST(3, 1),
  UNRECOGNIZED_WELL_KNOWN_ATTRIBUTE(3, 2),
  OPTIONAL_ATTRIBUTE_ERROR(3, 9),
  INVALID_NETWORK_FIELD(3, 10);

  private final int code;
  private final int subcode;

  BgpError(int code, int subcode) {
    this.code = code;
    this.subcode = subcode;
  }

  public int code() {
    return code;
  }

  public int subcode() {
    return subcode;
  }
}
