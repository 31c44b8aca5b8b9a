package org.pathproof.bgp;

/**
 * The reasons to end a session, each with its NOTIFICATION code and subcode (RFC 4271, 4486, 5492,
 * 6608 and 9687).
 */
public enum BgpError {
  CONNECTION_NOT_SYNCHRONIZED(1, 1),
  BAD_MESSAGE_LENGTH(1, 2),
  BAD_MESSAGE_TYPE(1, 3),
  MALFORMED_OPEN(2, 0),
  UNSUPPORTED_VERSION(2, 1),
  BAD_PEER_AS(2, 2),
  BAD_BGP_IDENTIFIER(2, 3),
  UNSUPPORTED_OPTIONAL_PARAMETER(2, 4),
  UNACCEPTABLE_HOLD_TIME(2, 6),
  UNSUPPORTED_CAPABILITY(2, 7),
  MALFORMED_ATTRIBUTE_LIST(3, 1),
  UNRECOGNIZED_WELL_KNOWN_ATTRIBUTE(3, 2),
  OPTIONAL_ATTRIBUTE_ERROR(3, 9),
  INVALID_NETWORK_FIELD(3, 10),
  HOLD_TIMER_EXPIRED(4, 0),
  UNEXPECTED_IN_OPENSENT(5, 1),
  UNEXPECTED_IN_OPENCONFIRM(5, 2),
  UNEXPECTED_IN_ESTABLISHED(5, 3),
  CEASE(6, 0),
  ADMINISTRATIVE_SHUTDOWN(6, 2),
  CONNECTION_REJECTED(6, 5),
  CONNECTION_COLLISION(6, 7),
  SEND_HOLD_TIMER_EXPIRED(8, 0);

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
