package org.pathproof.rtr;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.pathproof.model.Aspa;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;
import org.pathproof.model.Vrp;

/**
 * Reads a cache's PDUs into {@link Reply} objects, or a last {@link CacheFault}. The first answer
 * fixes the version, which may be lower than the query's.
 */
final class ReplyDecoder extends ByteToMessageDecoder {
  private int version;
  private boolean agreed;
  private boolean finished;

  ReplyDecoder(int askedVersion) {
    this.version = askedVersion;
  }

  int version() {
    return version;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf input, List<Object> replies) {
    if (finished) {
      input.skipBytes(input.readableBytes());
    } else if (input.readableBytes() >= Pdus.HEADER_LENGTH) {
      try {
        ByteBuf rest = input.slice();
        long length = rest.getUnsignedInt(4);
        if (length < Pdus.HEADER_LENGTH || length > Limits.PDU_BYTES) {
          throw corrupt(
              "a PDU claims %d bytes, but must have 8 to %d".formatted(length, Limits.PDU_BYTES));
        }
        if (rest.readableBytes() >= length) {
          replies.add(read(input.readSlice((int) length)));
        }
      } catch (CacheFault fault) {
        finished = true;
        input.skipBytes(input.readableBytes());
        replies.add(fault);
      }
    }
  }

  private Reply read(ByteBuf pdu) {
    int found = pdu.getUnsignedByte(0);
    int type = pdu.getUnsignedByte(1);
    int field = pdu.getUnsignedShort(2);
    if (type == Pdus.ERROR_REPORT) {
      Request.Complaint complaint =
          requireNonNull(RequestDecoder.readErrorReport("cache", pdu, pdu.readableBytes()));
      return new Reply.Report(found, field, complaint.description());
    }
    // A Serial Notify may come in any version before the first answer.
    if (agreed || type != Pdus.SERIAL_NOTIFY) {
      if (agreed ? found != version : found > version) {
        throw CacheFault.malformed(
            version == 0
                ? ErrorCode.UNSUPPORTED_PROTOCOL_VERSION
                : ErrorCode.UNEXPECTED_PROTOCOL_VERSION,
            "a PDU has version " + found + ", but the connection uses version " + version);
      }
      version = found;
      agreed = true;
    }
    if (!Pdus.isSentByCache(type, version)) {
      throw CacheFault.malformed(
          ErrorCode.UNSUPPORTED_PDU_TYPE,
          "a PDU has type " + type + ", which no cache sends in version " + version);
    }
    checkLength(type, pdu.readableBytes());
    try {
      return switch (type) {
        case Pdus.SERIAL_NOTIFY -> new Reply.Notify(field, pdu.getUnsignedInt(8));
        case Pdus.CACHE_RESPONSE -> new Reply.Start(version, field);
        case Pdus.CACHE_RESET -> new Reply.Reset();
        case Pdus.END_OF_DATA -> end(pdu, field);
        case Pdus.ROUTER_KEY -> key(pdu);
        case Pdus.ASPA -> aspa(pdu);
        default -> prefix(pdu);
      };
    } catch (IllegalArgumentException e) {
      throw corrupt("a PDU of type " + type + " is wrong: " + e.getMessage());
    }
  }

  private void checkLength(int type, int length) {
    boolean right =
        switch (type) {
          case Pdus.SERIAL_NOTIFY -> length == 12;
          case Pdus.IPV4_PREFIX -> length == 20;
          case Pdus.IPV6_PREFIX -> length == 32;
          case Pdus.END_OF_DATA -> length == (version == 0 ? 12 : 24);
          case Pdus.ROUTER_KEY -> length > 12 + Pdus.KEY_ID_LENGTH;
          case Pdus.ASPA -> length >= 12 && length % 4 == 0;
          default -> length == Pdus.HEADER_LENGTH;
        };
    if (!right) {
      throw corrupt("a PDU of type " + type + " cannot have " + length + " bytes");
    }
  }

  /** Timers are brought within the ranges of RFC 8210, section 6. Version 0 has its defaults. */
  private Reply end(ByteBuf pdu, int sessionId) {
    long expire = version == 0 ? 7_200 : clamp(pdu.getUnsignedInt(20), 600, 172_800);
    long refresh = version == 0 ? 3_600 : clamp(pdu.getUnsignedInt(12), 1, 86_400);
    long retry = version == 0 ? 600 : clamp(pdu.getUnsignedInt(16), 1, 7_200);
    return new Reply.End(
        version,
        sessionId,
        pdu.getUnsignedInt(8),
        Duration.ofSeconds(refresh < expire ? refresh : expire / 2),
        Duration.ofSeconds(retry),
        Duration.ofSeconds(expire));
  }

  private static long clamp(long value, long least, long most) {
    return Math.max(least, Math.min(value, most));
  }

  private static Reply prefix(ByteBuf pdu) {
    int asnAt = pdu.readableBytes() - 4;
    IpAddress address =
        pdu.getUnsignedByte(1) == Pdus.IPV4_PREFIX
            ? IpAddress.ipv4(pdu.getInt(12))
            : IpAddress.ipv6(pdu.getLong(12), pdu.getLong(20));
    Prefix prefix = Prefix.of(address, pdu.getUnsignedByte(9));
    if (!prefix.address().equals(address)) {
      throw corrupt(
          "the prefix " + address + "/" + prefix.length() + " has bits set beyond its length");
    }
    return new Reply.PrefixRecord(
        new Vrp(prefix, pdu.getUnsignedByte(10), pdu.getUnsignedInt(asnAt)), announces(pdu, 8));
  }

  private static Reply key(ByteBuf pdu) {
    byte[] bytes = ByteBufUtil.getBytes(pdu);
    int asnAt = Pdus.HEADER_LENGTH + Pdus.KEY_ID_LENGTH;
    Bytes id = Bytes.copyOf(bytes, Pdus.HEADER_LENGTH, asnAt);
    Bytes publicKey = Bytes.copyOf(bytes, asnAt + 4, bytes.length);
    return new Reply.KeyRecord(
        new RouterKey(pdu.getUnsignedInt(asnAt), id, publicKey), announces(pdu, 2));
  }

  private static Reply aspa(ByteBuf pdu) {
    long customer = pdu.getUnsignedInt(8);
    List<Long> providers = new ArrayList<>();
    long last = -1;
    for (int at = 12; at < pdu.readableBytes(); at += 4) {
      long provider = pdu.getUnsignedInt(at);
      if (provider <= last || last == 0) {
        throw badProviders(customer, "has providers that do not ascend, or AS 0 among others");
      }
      providers.add(provider);
      last = provider;
    }
    boolean announce = announces(pdu, 2);
    if (announce == providers.isEmpty()) {
      throw badProviders(
          customer, announce ? "is announced without providers" : "is withdrawn with providers");
    }
    return new Reply.AspaRecord(customer, announce ? new Aspa(customer, providers) : null);
  }

  private static boolean announces(ByteBuf pdu, int flagsAt) {
    return (pdu.getByte(flagsAt) & 1) == 1;
  }

  private static CacheFault badProviders(long customer, String problem) {
    return CacheFault.malformed(
        ErrorCode.ASPA_PROVIDER_LIST_ERROR, "the ASPA of AS" + customer + " " + problem);
  }

  private static CacheFault corrupt(String problem) {
    return CacheFault.malformed(ErrorCode.CORRUPT_DATA, problem);
  }
}
