package org.pathproof.rtr;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Bytes;
import org.pathproof.model.Text;

/** Reads a router's PDUs. The first query fixes the version; anything but a query is the last. */
final class RequestDecoder extends ByteToMessageDecoder {
  private static final int UNKNOWN = -1;

  private final int maxVersion;
  private int agreedVersion = UNKNOWN;
  private boolean finished;

  RequestDecoder(int maxVersion) {
    this.maxVersion = maxVersion;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf input, List<Object> requests) {
    if (!finished && input.readableBytes() >= Pdus.HEADER_LENGTH) {
      Request request = read(input.slice());
      if (request instanceof Request.Query query) {
        agreedVersion = query.version();
        input.skipBytes(input.getInt(input.readerIndex() + 4));
        requests.add(query);
      } else if (request != null) {
        finished = true;
        requests.add(request);
      }
    }
    if (finished) {
      input.skipBytes(input.readableBytes());
    }
  }

  /** Null until enough has arrived. */
  private @Nullable Request read(ByteBuf pdu) {
    int version = pdu.getUnsignedByte(0);
    int type = pdu.getUnsignedByte(1);
    long length = pdu.getUnsignedInt(4);
    if (type == Pdus.ERROR_REPORT) {
      return readErrorReport("router", pdu, length);
    }
    int expected = type == Pdus.SERIAL_QUERY ? 12 : Pdus.HEADER_LENGTH;
    if (length == expected && pdu.readableBytes() < expected) {
      return null;
    }
    // A PDU that is not a query is quoted by its header alone, since its length may be false.
    int quoted = length == expected ? expected : Pdus.HEADER_LENGTH;
    Bytes copy = Bytes.copyOf(ByteBufUtil.getBytes(pdu, 0, quoted), 0, quoted);
    if (agreedVersion != UNKNOWN && version != agreedVersion) {
      return new Request.Refused(
          agreedVersion,
          copy,
          agreedVersion == 0
              ? ErrorCode.UNSUPPORTED_PROTOCOL_VERSION
              : ErrorCode.UNEXPECTED_PROTOCOL_VERSION,
          "a PDU has version " + version + ", but the connection uses version " + agreedVersion);
    }
    if (version > maxVersion) {
      return new Request.VersionTooHigh(
          new Request.Refused(
              maxVersion,
              copy,
              ErrorCode.UNSUPPORTED_PROTOCOL_VERSION,
              "version " + version + " was asked for, but the highest served is " + maxVersion));
    }
    if (type != Pdus.SERIAL_QUERY && type != Pdus.RESET_QUERY) {
      return new Request.Refused(
          version,
          copy,
          Pdus.isSentByCache(type, version)
              ? ErrorCode.INVALID_REQUEST
              : ErrorCode.UNSUPPORTED_PDU_TYPE,
          "a PDU has type " + type + ", but a router sends only types 1, 2 and 10");
    }
    if (length != expected) {
      return new Request.Refused(
          version,
          copy,
          ErrorCode.CORRUPT_DATA,
          "a PDU of type " + type + " claims " + length + " bytes, but must have " + expected);
    }
    return type == Pdus.RESET_QUERY
        ? new Request.ResetQuery(version, copy)
        : new Request.SerialQuery(version, copy, pdu.getUnsignedShort(2), pdu.getUnsignedInt(8));
  }

  /** Null until enough has arrived. */
  static Request.@Nullable Complaint readErrorReport(String sender, ByteBuf pdu, long length) {
    String description =
        "the " + sender + " reported " + ErrorCode.describe(pdu.getUnsignedShort(2));
    if (length < Pdus.ERROR_REPORT_LENGTH || length > Limits.PDU_BYTES) {
      return new Request.Complaint(
          "%s in a PDU that claims %d bytes, but must have %d to %d"
              .formatted(description, length, Pdus.ERROR_REPORT_LENGTH, Limits.PDU_BYTES));
    }
    if (pdu.readableBytes() < length) {
      return null;
    }
    long textAt = Pdus.ERROR_REPORT_LENGTH + pdu.getUnsignedInt(Pdus.HEADER_LENGTH);
    if (textAt >= length) {
      return new Request.Complaint(description);
    }
    String text = pdu.toString((int) textAt, (int) (length - textAt), UTF_8);
    // rtrlib sends its texts with their closing zero byte.
    return new Request.Complaint(description + ": " + Text.quoted(text.trim()));
  }
}
