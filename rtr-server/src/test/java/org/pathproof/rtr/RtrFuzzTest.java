package org.pathproof.rtr;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.pathproof.model.Aspa;
import org.pathproof.model.Bytes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;
import org.pathproof.model.Vrp;
import org.pathproof.testkit.FuzzTarget;

/**
 * An input is a version, the size of a read, and PDUs. Both the server and the client read them.
 */
class RtrFuzzTest extends FuzzTarget {
  private static final int STREAM = 2;
  private static final RtrSettings TIMERS =
      new RtrSettings(
          2,
          Duration.ofHours(1),
          Duration.ofMinutes(10),
          Duration.ofHours(2),
          Duration.ZERO,
          0,
          Duration.ZERO);

  @Override
  protected List<byte[]> seeds() {
    Bytes twenty = Bytes.copyOf(new byte[Pdus.KEY_ID_LENGTH], 0, Pdus.KEY_ID_LENGTH);
    List<byte[]> seeds = new ArrayList<>();
    for (int version = 0; version <= Limits.HIGHEST_VERSION; version++) {
      ByteBuf router = Unpooled.buffer().writeByte(version).writeByte(0);
      Pdus.resetQuery(router, version);
      Pdus.serialQuery(router, version, 7, 1);
      Pdus.errorReport(router, version, ErrorCode.CORRUPT_DATA, twenty, "no");
      seeds.add(ByteBufUtil.getBytes(router));

      ByteBuf cache = Unpooled.buffer().writeByte(version).writeByte(6);
      Pdus.serialNotify(cache, version, 7, new Serial(1));
      Pdus.cacheResponse(cache, version, 7);
      Pdus.prefix(cache, version, new Vrp(Prefix.parse("203.0.113.0/24"), 25, 65_001), true);
      Pdus.prefix(cache, version, new Vrp(Prefix.parse("2001:db8::/32"), 48, 65_001), false);
      if (version > 0) {
        Pdus.routerKey(cache, version, new RouterKey(65_001, twenty, twenty), true);
      }
      if (version > 1) {
        Pdus.aspa(cache, version, new Aspa(65_001, List.of(1L, 2L)), true);
        Pdus.aspa(cache, version, new Aspa(65_002, List.of(1L)), false);
      }
      Pdus.endOfData(cache, version, 7, new Serial(1), TIMERS);
      seeds.add(ByteBufUtil.getBytes(Pdus.cacheReset(cache, version)));
    }
    return seeds;
  }

  @Override
  protected int shortRunInputs() {
    return 1_000;
  }

  @Override
  protected void check(byte[] input) {
    if (input.length <= STREAM) {
      return;
    }
    int version = Byte.toUnsignedInt(input[0]) % (Limits.HIGHEST_VERSION + 1);
    List<byte[]> whole = pieces(input, STREAM, input.length);
    List<byte[]> split = pieces(input, STREAM, 1 + Byte.toUnsignedInt(input[1]));
    assertEquals(
        read(new RequestDecoder(version), whole), read(new RequestDecoder(version), split));
    List<Object> replies = read(new ReplyDecoder(version), whole);
    assertEquals(replies, read(new ReplyDecoder(version), split));

    ByteBuf again = Unpooled.buffer();
    List<Object> records = new ArrayList<>();
    for (Object reply : replies) {
      if (writeRecord(again, version, reply)) {
        records.add(reply);
      }
    }
    assertEquals(records, read(new ReplyDecoder(version), List.of(ByteBufUtil.getBytes(again))));
  }

  /** The agent passes an upstream cache's records on to its routers. */
  private static boolean writeRecord(ByteBuf out, int version, Object reply) {
    if (reply instanceof Reply.PrefixRecord prefix) {
      Pdus.prefix(out, version, prefix.vrp(), prefix.announce());
    } else if (reply instanceof Reply.KeyRecord key) {
      Pdus.routerKey(out, version, key.key(), key.announce());
    } else if (reply instanceof Reply.AspaRecord aspa && aspa.aspa() != null) {
      Pdus.aspa(out, version, aspa.aspa(), true);
    } else {
      return false;
    }
    return true;
  }

  private static List<Object> read(ChannelHandler decoder, List<byte[]> pieces) {
    EmbeddedChannel channel = new EmbeddedChannel(decoder);
    pieces.forEach(piece -> channel.writeInbound(Unpooled.wrappedBuffer(piece)));
    channel.finish();
    return channel.inboundMessages().stream()
        .map(read -> read instanceof CacheFault fault ? fault.code + " " + fault.problem : read)
        .toList();
  }
}
