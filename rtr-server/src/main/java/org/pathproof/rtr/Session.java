package org.pathproof.rtr;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;

/**
 * One router's connection. It answers one query at a time and has one piece of the answer in
 * flight, so a slow router costs little memory and no other router's time.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Session extends SimpleChannelInboundHandler<Request> {
  private enum Phase {
    /** Owes us a Reset Query or its first query, so a Serial Notify would tell it nothing. */
    UNSYNCED,
    /** Was told that there is no data yet. */
    WAITING,
    SYNCED,
    CLOSED
  }

  private final Channel channel;
  private final IpAddress address;
  private final Publisher publisher;
  private final StallTimer stall;
  private final Deque<Request.Query> queries = new ArrayDeque<>();

  private Phase phase = Phase.UNSYNCED;
  private int version = -1;
  private boolean answering;
  private boolean betweenNotifies;
  private boolean asked;
  private boolean resumed;

  /** The serial of the last End of Data. */
  private @Nullable Serial sent;

  /** The newest serial that the router has heard of, in an End of Data or a Serial Notify. */
  private @Nullable Serial told;

  Session(Channel channel, IpAddress address, Publisher publisher) {
    this.channel = channel;
    this.address = address;
    this.publisher = publisher;
    this.stall = new StallTimer(publisher.stall(), this::fail);
  }

  IpAddress address() {
    return address;
  }

  RtrClient describe() {
    return new RtrClient(address.toString(), version, sent == null ? -1 : sent.wire());
  }

  @Nullable Serial syncedSerial() {
    return phase == Phase.SYNCED ? sent : null;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    if (publisher.opened(this)) {
      stall.expect(channel.eventLoop(), "send a query");
    } else {
      close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (phase != Phase.CLOSED) {
      publisher.note(this, "disconnected");
      close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      channel.close();
    } else if (cause.getCause() instanceof SSLException tls) {
      fail(Tls.describe(tls));
    } else {
      fail("internal error: " + cause);
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Request request) {
    if (phase == Phase.CLOSED) {
      return;
    }
    if (request instanceof Request.Query query) {
      accept(query);
    } else if (request instanceof Request.Complaint complaint) {
      fail(complaint.description());
    } else if (request instanceof Request.Refused refused) {
      report(refused);
      fail(refused.problem());
    } else if (request instanceof Request.VersionTooHigh tooHigh) {
      report(tooHigh.refused());
      publisher.note(this, tooHigh.refused().problem());
      close();
    }
  }

  private void accept(Request.Query query) {
    if (version != query.version()) {
      version = query.version();
      publisher.changed();
    }
    if (queries.size() == Limits.WAITING_QUERIES) {
      refuse(
          query,
          ErrorCode.INVALID_REQUEST,
          "more than " + Limits.WAITING_QUERIES + " queries wait for an answer");
      return;
    }
    if (!asked) {
      asked = true;
      resumed =
          query instanceof Request.SerialQuery serial
              && serial.sessionId() == publisher.sessionId(version);
    }
    queries.add(query);
    if (!answering) {
      answerNext();
    }
  }

  private void answerNext() {
    Request.Query query = queries.poll();
    answering = query != null;
    if (query == null) {
      notifyIfDue();
    } else if (!publisher.ready()) {
      phase = Phase.WAITING;
      String text = "the cache has not loaded its data yet";
      send(
          Pdus.errorReport(buffer(), version, ErrorCode.NO_DATA_AVAILABLE, query.pdu(), text),
          this::answerNext);
    } else if (query instanceof Request.SerialQuery serialQuery) {
      answer(serialQuery);
    } else {
      stream(publisher.everything(version));
    }
  }

  private void answer(Request.SerialQuery query) {
    int sessionId = publisher.sessionId(version);
    // On a new connection, another id only means that we have restarted.
    if (query.sessionId() != sessionId && sent != null) {
      refuse(
          query,
          ErrorCode.CORRUPT_DATA,
          "a Serial Query has session id " + query.sessionId() + ", but must have " + sessionId);
      return;
    }
    Response delta =
        query.sessionId() == sessionId ? publisher.since(version, query.serial()) : null;
    if (delta == null) {
      phase = Phase.UNSYNCED;
      publisher.changed();
      send(Pdus.cacheReset(buffer(), version), this::answerNext);
    } else {
      stream(delta);
    }
  }

  private void stream(Response response) {
    ByteBuf piece = channel.alloc().ioBuffer(2 * Limits.CHUNK_BYTES);
    boolean last = response.fill(piece);
    send(piece, last ? () -> finish(response.serial()) : () -> stream(response));
  }

  private void finish(Serial serial) {
    if (sent == null) {
      channel
          .eventLoop()
          .schedule(
              () -> {
                if (phase != Phase.CLOSED) {
                  publisher.settled(resumed);
                }
              },
              Limits.SETTLING.toNanos(),
              TimeUnit.NANOSECONDS);
    }
    phase = Phase.SYNCED;
    sent = serial;
    told = serial;
    publisher.changed();
    answerNext();
  }

  /** Goes on once the socket has taken the bytes, and the loop's other channels have had a turn. */
  private void send(ByteBuf bytes, Runnable then) {
    stall.progress();
    stall.expect(channel.eventLoop(), "read its response");
    Runnable written =
        () -> {
          if (phase != Phase.CLOSED) {
            stall.progress();
            then.run();
          }
        };
    channel
        .writeAndFlush(bytes)
        .addListener(
            write -> {
              if (write.isSuccess()) {
                channel.eventLoop().schedule(written, 0, TimeUnit.NANOSECONDS);
              } else {
                channel.close();
              }
            });
  }

  /** Runs whenever a reason not to notify may have gone, so the last serial is never missed. */
  void notifyIfDue() {
    Serial serial = publisher.serial();
    boolean listening = phase == Phase.SYNCED || (phase == Phase.WAITING && publisher.ready());
    if (!listening || answering || betweenNotifies || serial.equals(told)) {
      return;
    }
    told = serial;
    betweenNotifies = true;
    if (phase == Phase.SYNCED) {
      stall.expect(channel.eventLoop(), "answer a Serial Notify");
    }
    long gap = publisher.settings().notifyInterval().toNanos();
    channel
        .writeAndFlush(Pdus.serialNotify(buffer(), version, publisher.sessionId(version), serial))
        .addListener(
            write -> channel.eventLoop().schedule(this::endNotifyGap, gap, TimeUnit.NANOSECONDS));
  }

  private void endNotifyGap() {
    betweenNotifies = false;
    notifyIfDue();
  }

  private void refuse(Request.Query query, ErrorCode code, String problem) {
    report(new Request.Refused(version, query.pdu(), code, problem));
    fail(problem);
  }

  /** The close that follows does not wait: a router whose socket is full is not reading anyway. */
  private void report(Request.Refused refused) {
    channel.writeAndFlush(
        Pdus.errorReport(
            buffer(), refused.version(), refused.code(), refused.pdu(), refused.problem()));
  }

  private void fail(String problem) {
    if (phase != Phase.CLOSED) {
      publisher.failed(this, problem);
      close();
    }
  }

  private void close() {
    phase = Phase.CLOSED;
    stall.progress();
    publisher.closed(this);
    channel.close();
  }

  private static ByteBuf buffer() {
    return Unpooled.buffer();
  }
}
