package org.pathproof.bmp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One TCP connection from a router. It reads only while the router's sink has room. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if a close fails.
final class Connection extends SimpleChannelInboundHandler<ByteBuf> {
  private final Channel channel;
  private final RouterFeed feed;
  private final MessageReader reader;
  private final Framer framer = new Framer();

  /** Why the socket closed. What it had delivered by then is still read. */
  private @Nullable String socketClosed;

  private boolean ended;

  /** The router has another connection, which only a well-formed message on this one replaces. */
  private boolean onTrial;

  Connection(Channel channel, RouterFeed feed, MessageReader reader) {
    this.channel = channel;
    this.feed = feed;
    this.reader = reader;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    onTrial = feed.putOnTrial(this);
    if (onTrial) {
      channel.config().setAutoRead(true);
    } else if (takeOver()) {
      drain();
    }
  }

  private boolean takeOver() {
    onTrial = false;
    if (!feed.opened(this)) {
      ended = true;
      channel.close();
    }
    return !ended;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf input) {
    if (!ended) {
      framer.append(input);
      drain();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (socketClosed == null) {
      socketClosed = "the router hung up";
    }
    drain();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      socketClosed = String.valueOf(cause.getMessage());
      channel.close();
    } else {
      end("internal error: " + cause, true);
    }
  }

  /** Reads the messages that have arrived, until the sink pushes back. */
  void drain() {
    try {
      if (onTrial && !ended) {
        if (!framer.next()) {
          if (socketClosed != null) {
            end(socketClosed, framer.unread() > 0);
          }
          return;
        }
        if (takeOver()) {
          readMessage();
        }
      }
      while (!ended && !feed.paused() && framer.next()) {
        readMessage();
      }
      if (ended) {
        return;
      }
      if (socketClosed != null && !feed.paused()) {
        boolean cutShort = framer.unread() > 0;
        end(cutShort ? socketClosed + " in the middle of a message" : socketClosed, cutShort);
        return;
      }
      feed.flush();
      channel.config().setAutoRead(!feed.paused());
    } catch (BmpException e) {
      feed.countBadMessage();
      end(String.valueOf(e.getMessage()), true);
    } catch (RuntimeException e) {
      // Events may be lost, and only a new connection brings the whole table again.
      end("internal error: " + e, true);
    }
  }

  private void readMessage() throws BmpException {
    feed.countMessage();
    String termination = reader.read(framer.type(), framer.bytes(), framer.body(), framer.end());
    if (termination == null) {
      feed.flushIfFull();
    } else {
      end(termination);
    }
  }

  void end(String reason) {
    end(reason, false);
  }

  private void end(String reason, boolean failed) {
    if (!ended) {
      ended = true;
      channel.close();
      if (onTrial) {
        feed.failedTrial(reason);
      } else {
        feed.closed(reason, failed);
      }
    }
  }
}
