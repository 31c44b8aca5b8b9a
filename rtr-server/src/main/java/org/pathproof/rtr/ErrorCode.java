package org.pathproof.rtr;

import java.util.Locale;

/** The codes of an Error Report (RFC 8210, section 12, and from 9 on version 2). */
enum ErrorCode {
  CORRUPT_DATA(0),
  INTERNAL_ERROR(1),
  NO_DATA_AVAILABLE(2),
  INVALID_REQUEST(3),
  UNSUPPORTED_PROTOCOL_VERSION(4),
  UNSUPPORTED_PDU_TYPE(5),
  WITHDRAWAL_OF_UNKNOWN_RECORD(6),
  DUPLICATE_ANNOUNCEMENT_RECEIVED(7),
  UNEXPECTED_PROTOCOL_VERSION(8),
  ASPA_PROVIDER_LIST_ERROR(9),
  TRANSPORT_FAILURE(10),
  ORDERING_ERROR(11),
  CACHE_RESTART(12),
  CACHE_SHUTDOWN(13);

  final int code;

  ErrorCode(int code) {
    this.code = code;
  }

  static String describe(int code) {
    for (ErrorCode known : values()) {
      if (known.code == code) {
        return "error "
            + code
            + " ("
            + known.name().toLowerCase(Locale.ROOT).replace('_', ' ')
            + ")";
      }
    }
    return "error " + code;
  }
}
