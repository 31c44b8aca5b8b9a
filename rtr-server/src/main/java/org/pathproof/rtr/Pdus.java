package org.pathproof.rtr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import org.pathproof.model.Aspa;
import org.pathproof.model.Bytes;
import org.pathproof.model.Family;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;
import org.pathproof.model.Vrp;

/** Writes the PDUs of both sides. */
final class Pdus {
  static final int SERIAL_NOTIFY = 0;
  static final int SERIAL_QUERY = 1;
  static final int RESET_QUERY = 2;
  static final int CACHE_RESPONSE = 3;
  static final int IPV4_PREFIX = 4;
  static final int IPV6_PREFIX = 6;
  static final int END_OF_DATA = 7;
  static final int CACHE_RESET = 8;
  static final int ROUTER_KEY = 9;
  static final int ERROR_REPORT = 10;
  static final int ASPA = 11;

  static final int KEY_ID_LENGTH = 20;

  static final int HEADER_LENGTH = 8;

  /** With no quoted PDU and no text. */
  static final int ERROR_REPORT_LENGTH = 16;

  private Pdus() {}

  static boolean isSentByCache(int type, int version) {
    return switch (type) {
      case SERIAL_NOTIFY, CACHE_RESPONSE, IPV4_PREFIX, IPV6_PREFIX, END_OF_DATA, CACHE_RESET ->
          true;
      case ROUTER_KEY -> version > 0;
      case ASPA -> version > 1;
      default -> false;
    };
  }

  private static ByteBuf header(ByteBuf out, int version, int type, int field, int length) {
    return out.writeByte(version).writeByte(type).writeShort(field).writeInt(length);
  }

  static ByteBuf serialNotify(ByteBuf out, int version, int sessionId, Serial serial) {
    return header(out, version, SERIAL_NOTIFY, sessionId, 12).writeInt((int) serial.wire());
  }

  static ByteBuf cacheResponse(ByteBuf out, int version, int sessionId) {
    return header(out, version, CACHE_RESPONSE, sessionId, HEADER_LENGTH);
  }

  static ByteBuf cacheReset(ByteBuf out, int version) {
    return header(out, version, CACHE_RESET, 0, HEADER_LENGTH);
  }

  static void prefix(ByteBuf out, int version, Vrp vrp, boolean announce) {
    Prefix prefix = vrp.prefix();
    boolean ipv4 = prefix.family() == Family.IPV4;
    // Few and wide writes, since a full sync makes a million of these.
    out.writeLong(
        (long) version << 56
            | (ipv4 ? (long) IPV4_PREFIX << 48 | 20 : (long) IPV6_PREFIX << 48 | 32));
    out.writeInt((announce ? 1 << 24 : 0) | prefix.length() << 16 | vrp.maxLength() << 8);
    if (ipv4) {
      out.writeInt(prefix.address().ipv4Bits());
    } else {
      out.writeLong(prefix.high()).writeLong(prefix.low());
    }
    out.writeInt((int) vrp.asn());
  }

  static void routerKey(ByteBuf out, int version, RouterKey key, boolean announce) {
    header(out, version, ROUTER_KEY, flags(announce), length(key));
    out.writeBytes(key.ski().toArray())
        .writeInt((int) key.asn())
        .writeBytes(key.publicKey().toArray());
  }

  static void aspa(ByteBuf out, int version, Aspa aspa, boolean announce) {
    header(out, version, ASPA, flags(announce), announce ? length(aspa) : 12);
    out.writeInt((int) aspa.customer());
    if (announce) {
      aspa.providers().forEach(provider -> out.writeInt(provider.intValue()));
    }
  }

  static int length(RouterKey key) {
    return 12 + KEY_ID_LENGTH + key.publicKey().toArray().length;
  }

  static int length(Aspa aspa) {
    return 12 + 4 * aspa.providers().size();
  }

  private static int flags(boolean announce) {
    return announce ? 0x100 : 0;
  }

  static ByteBuf resetQuery(ByteBuf out, int version) {
    return header(out, version, RESET_QUERY, 0, HEADER_LENGTH);
  }

  static ByteBuf serialQuery(ByteBuf out, int version, int sessionId, long serial) {
    return header(out, version, SERIAL_QUERY, sessionId, 12).writeInt((int) serial);
  }

  static void endOfData(
      ByteBuf out, int version, int sessionId, Serial serial, RtrSettings settings) {
    header(out, version, END_OF_DATA, sessionId, version == 0 ? 12 : 24);
    out.writeInt((int) serial.wire());
    if (version > 0) {
      out.writeInt((int) settings.refresh().toSeconds());
      out.writeInt((int) settings.retry().toSeconds());
      out.writeInt((int) settings.expire().toSeconds());
    }
  }

  static ByteBuf errorReport(ByteBuf out, int version, ErrorCode code, Bytes pdu, String text) {
    byte[] quoted = pdu.toArray();
    byte[] encoded = text.getBytes(UTF_8);
    int length = ERROR_REPORT_LENGTH + quoted.length + encoded.length;
    return header(out, version, ERROR_REPORT, code.code, length)
        .writeInt(quoted.length)
        .writeBytes(quoted)
        .writeInt(encoded.length)
        .writeBytes(encoded);
  }
}
