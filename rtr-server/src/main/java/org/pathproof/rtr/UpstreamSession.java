package org.pathproof.rtr;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Bytes;

/** One connection to an upstream cache. It asks one query at a time. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class UpstreamSession extends ChannelInboundHandlerAdapter {
  private enum Phase {
    IDLE,
    ASKED,
    RECEIVING,
    APPLYING,
    CLOSED
  }

  private final Follower follower;
  private final Channel channel;
  private final ReplyDecoder decoder;

  private Phase phase = Phase.IDLE;
  private @Nullable Future<?> timer;
  private @Nullable Transfer transfer;
  private int sessionId;

  /** What the open query builds on; null for a Reset Query. */
  private Reply.@Nullable End since;

  /** The last Serial Notify since that query. */
  private Reply.@Nullable Notify notified;

  UpstreamSession(Follower follower, Channel channel, ReplyDecoder decoder) {
    this.follower = follower;
    this.channel = channel;
    this.decoder = decoder;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    ask();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    fail("the cache closed the connection");
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    fail(
        cause.getCause() instanceof SSLException tls
            ? Tls.describe(tls)
            : "the connection failed: " + Follower.describe(cause));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (phase == Phase.CLOSED) {
      return;
    }
    try {
      if (message instanceof CacheFault fault) {
        throw fault;
      }
      read((Reply) message);
    } catch (CacheFault fault) {
      int version = decoder.version();
      channel.writeAndFlush(
          Pdus.errorReport(Unpooled.buffer(), version, fault.code, Bytes.EMPTY, fault.problem));
      follower.forgetSerial();
      if (fault.malformed && version == 2) {
        close();
        follower.fallBackFromUnreadable(fault.problem);
      } else {
        fail(fault.problem);
      }
    }
  }

  private void ask() {
    int version = decoder.version();
    since = follower.position(version);
    notified = null;
    enter(
        Phase.ASKED,
        Limits.UPSTREAM_ANSWER,
        () -> fail("the cache did not answer for " + Limits.UPSTREAM_ANSWER.toSeconds() + " s"));
    ByteBuf out = Unpooled.buffer();
    channel.writeAndFlush(
        since == null
            ? Pdus.resetQuery(out, version)
            : Pdus.serialQuery(out, version, since.sessionId(), since.serial()));
  }

  private void read(Reply reply) {
    if (reply instanceof Reply.Report report) {
      reported(report);
    } else if (reply instanceof Reply.Notify notify) {
      notified = notify;
      if (phase == Phase.IDLE) {
        ask();
      }
    } else if (transfer != null) {
      if (reply instanceof Reply.End end) {
        finish(transfer, end);
      } else {
        transfer.apply(reply);
      }
    } else if (phase == Phase.ASKED && reply instanceof Reply.Start start) {
      begin(start);
    } else if (phase == Phase.ASKED && reply instanceof Reply.Reset && since != null) {
      follower.forgetSerial();
      ask();
    } else {
      throw CacheFault.of(ErrorCode.CORRUPT_DATA, "the cache sent a PDU that answers no query");
    }
  }

  private void begin(Reply.Start start) {
    sessionId = start.sessionId();
    if (since != null) {
      checkSession(since.sessionId());
    }
    transfer = follower.transfer(since != null);
    enter(
        Phase.RECEIVING,
        Limits.UPSTREAM_TRANSFER,
        () ->
            fail("the cache's response took over " + Limits.UPSTREAM_TRANSFER.toSeconds() + " s"));
  }

  private void checkSession(int other) {
    if (other != sessionId) {
      throw CacheFault.of(
          ErrorCode.CORRUPT_DATA, "the cache mixed session ids " + sessionId + " and " + other);
    }
  }

  private void finish(Transfer whole, Reply.End end) {
    checkSession(end.sessionId());
    leave(Phase.APPLYING);
    transfer = null;
    follower.apply(whole, end, this);
  }

  void applied(Reply.End end) {
    if (phase != Phase.APPLYING) {
      return;
    }
    follower.inSync();
    if (notified != null && !notified.equals(new Reply.Notify(end.sessionId(), end.serial()))) {
      ask();
    } else {
      enter(Phase.IDLE, end.refresh(), this::ask);
    }
  }

  private void reported(Reply.Report report) {
    int version = decoder.version();
    if (report.code() == ErrorCode.NO_DATA_AVAILABLE.code && phase == Phase.ASKED) {
      follower.forgetSerial();
      enter(Phase.IDLE, follower.setBack(report.description()), this::ask);
    } else if (version > 0
        && (report.code() == ErrorCode.UNSUPPORTED_PROTOCOL_VERSION.code
            || report.code() == ErrorCode.UNEXPECTED_PROTOCOL_VERSION.code)) {
      // Not every cache reports in its highest version, so none is skipped.
      fallBack(version - 1, report.description());
    } else {
      follower.forgetSerial();
      fail(report.description());
    }
  }

  private void enter(Phase next, Duration limit, Runnable then) {
    leave(next);
    timer = channel.eventLoop().schedule(then, limit.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void leave(Phase next) {
    phase = next;
    if (timer != null) {
      timer.cancel(false);
    }
  }

  private void fallBack(int version, String reason) {
    close();
    follower.fallBack(version, reason);
  }

  void fail(String problem) {
    if (phase != Phase.CLOSED) {
      close();
      follower.failed(problem);
    }
  }

  void close() {
    leave(Phase.CLOSED);
    transfer = null;
    channel.close();
  }
}
