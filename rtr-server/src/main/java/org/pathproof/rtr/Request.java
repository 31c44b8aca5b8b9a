package org.pathproof.rtr;

import org.pathproof.model.Bytes;

/** What a router has sent. */
sealed interface Request {
  /** A request for records. */
  sealed interface Query extends Request {
    int version();

    /** The PDU as it came, to quote in an Error Report. */
    Bytes pdu();
  }

  record ResetQuery(int version, Bytes pdu) implements Query {}

  record SerialQuery(int version, Bytes pdu, int sessionId, long serial) implements Query {}

  /** An Error Report, which is never answered with another. */
  record Complaint(String description) implements Request {}

  /** A PDU that we answer with an Error Report in this version, and then hang up. */
  record Refused(int version, Bytes pdu, ErrorCode code, String problem) implements Request {}

  /** A first query in a version that is too high. This is how routers find ours. */
  record VersionTooHigh(Refused refused) implements Request {}
}
