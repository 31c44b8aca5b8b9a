package org.pathproof.bgp.speaker;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.socket.SocketChannel;
import java.util.Arrays;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.BgpError;
import org.pathproof.bgp.BgpException;
import org.pathproof.bgp.MessageHeader;
import org.pathproof.bgp.Open;
import org.pathproof.bgp.OpenEncoder;

/** One TCP connection to the peer: cuts its input into messages, writes, and runs its timers. */
final class Connection extends SimpleChannelInboundHandler<ByteBuf> {
  private static final byte[] KEEPALIVE =
      MessageHeader.message(MessageHeader.KEEPALIVE, new byte[0]);

  final SocketChannel channel;
  final boolean dialled;

  /** Set by the state machine alone. A connection that is back in IDLE is over. */
  SessionState state = SessionState.IDLE;

  private final StateMachine machine;
  private final Timers timers = new Timers(System.nanoTime());
  private @Nullable Agreement agreement;
  private @Nullable Future<?> ticker;
  private byte[] input = new byte[MessageHeader.LONGEST_MESSAGE];
  private int inputLength;
  private boolean paused;

  Connection(StateMachine machine, SocketChannel channel, boolean dialled) {
    this.machine = machine;
    this.channel = channel;
    this.dialled = dialled;
  }

  void start(Open offer) {
    long tick = Limits.TICK.toMillis();
    ticker =
        channel
            .eventLoop()
            .scheduleWithFixedDelay(() -> guarded(this::tick), tick, tick, TimeUnit.MILLISECONDS);
    send(OpenEncoder.encode(offer), () -> {});
  }

  void confirm(Agreement agreed) {
    agreement = agreed;
    timers.agree(agreed.holdTime(), agreed.sendHoldTime());
    // Our timer cannot see what is stuck in the kernel's buffer, so the kernel times that.
    channel
        .config()
        .setOption(
            EpollChannelOption.TCP_USER_TIMEOUT,
            (int) agreed.sendHoldTime().multipliedBy(2).toMillis());
    send(KEEPALIVE, () -> {});
  }

  Agreement agreement() {
    return requireNonNull(agreement);
  }

  void sendUpdates(byte[] messages, int count, Runnable whenWritten) {
    timers.sentUpdates(count, System.nanoTime());
    send(messages, whenWritten);
  }

  /** The outcome comes in a task of its own, so that no caller is surprised by it halfway. */
  private void send(byte[] bytes, Runnable whenWritten) {
    timers.writeBegan(System.nanoTime());
    channel
        .writeAndFlush(Unpooled.wrappedBuffer(bytes))
        .addListener(
            write ->
                later(
                    () -> {
                      timers.writeEnded(System.nanoTime());
                      if (write.isSuccess()) {
                        whenWritten.run();
                      } else {
                        machine.failed(this, write.cause());
                      }
                    }));
  }

  void close(byte @Nullable [] notification) {
    if (ticker != null) {
      ticker.cancel(false);
    }
    if (notification != null && channel.isActive()) {
      Sockets.closeAfter(channel, notification);
    } else {
      Sockets.reset(channel);
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
    if (state == SessionState.IDLE) {
      return;
    }
    int length = inputLength + bytes.readableBytes();
    if (length > input.length) {
      input = Arrays.copyOf(input, 2 * length);
    }
    bytes.readBytes(input, inputLength, length - inputLength);
    inputLength = length;
    readMessages();
  }

  private void readMessages() {
    if (paused) {
      return;
    }
    int at = 0;
    try {
      while (!paused && state != SessionState.IDLE && inputLength - at >= MessageHeader.LENGTH) {
        int end = at + MessageHeader.checkedLength(input, at);
        if (end > inputLength) {
          break;
        }
        timers.heard(System.nanoTime());
        machine.received(this, input, at, end);
        at = end;
        if (state == SessionState.ESTABLISHED && machine.receiver().needsFlush()) {
          flush();
        }
      }
    } catch (BgpException e) {
      machine.reject(this, e);
    }
    inputLength -= at;
    System.arraycopy(input, at, input, 0, inputLength);
    if (!paused && state == SessionState.ESTABLISHED) {
      flush();
    }
    machine.changed();
  }

  private void flush() {
    if (!machine.receiver().flush(this::resume)) {
      paused = true;
      channel.config().setAutoRead(false);
    }
  }

  /** For any thread. */
  private void resume() {
    later(
        () -> {
          if (paused) {
            paused = false;
            channel.config().setAutoRead(true);
            readMessages();
          }
        });
  }

  private void tick() {
    switch (timers.tick(System.nanoTime(), paused)) {
      case NOTHING -> {}
      case KEEPALIVE -> send(KEEPALIVE, () -> {});
      case HOLD ->
          machine.reject(
              this,
              new BgpException(
                  BgpError.HOLD_TIMER_EXPIRED,
                  "the peer has sent nothing for "
                      + (agreement == null ? Limits.OPEN_HOLD : agreement.holdTime()).toSeconds()
                      + " s"));
      case SEND_HOLD ->
          machine.reject(
              this,
              new BgpException(BgpError.SEND_HOLD_TIMER_EXPIRED, "the peer has stopped reading"));
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    machine.lost(this, "the peer closed the connection");
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    machine.failed(this, cause);
  }

  private void later(Runnable task) {
    Sockets.afterReading(channel.eventLoop(), () -> guarded(task));
  }

  /** Runs the task unless the connection is over. If it throws, the connection ends. */
  void guarded(Runnable task) {
    try {
      if (state != SessionState.IDLE) {
        task.run();
      }
    } catch (RuntimeException e) {
      machine.failed(this, e);
    }
  }
}
