package org.pathproof.prober;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's side of one connection: sends the first 56 bytes back, and closes. */
final class EchoHandler extends SimpleChannelInboundHandler<ByteBuf> {
  private static final Logger LOG = LoggerFactory.getLogger(EchoHandler.class);

  private final byte[] echo = new byte[TlsProfile.ECHO_BYTES];
  private int received;

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf data) {
    int length = Math.min(data.readableBytes(), echo.length - received);
    data.readBytes(echo, received, length);
    received += length;
    if (length > 0 && received == echo.length) {
      context.writeAndFlush(Unpooled.wrappedBuffer(echo)).addListener(ChannelFutureListener.CLOSE);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // Probers end with a reset, and anyone can send rubbish: neither is news.
    LOG.trace("Connection from {} failed", context.channel().remoteAddress(), cause);
    ChannelFuture unused = context.close();
  }
}
