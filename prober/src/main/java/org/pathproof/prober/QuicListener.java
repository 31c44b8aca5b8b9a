package org.pathproof.prober;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.handler.codec.quic.QuicChannel;
import io.netty.handler.codec.quic.QuicServerCodecBuilder;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.pathproof.model.IpAddress;
import org.pathproof.net.EventLoops;

/** The validation server's QUIC side. */
final class QuicListener {
  private static final int WINDOW_BYTES = 4_096;

  private QuicListener() {}

  /** {@code admit} applies the limits and the deadline to a new connection. */
  static ChannelFuture bind(
      EventLoopGroup group,
      InetSocketAddress address,
      ServerIdentity identity,
      Duration deadline,
      BiConsumer<Channel, IpAddress> admit) {
    ChannelHandler codec =
        new QuicServerCodecBuilder()
            .sslEngineProvider(connection -> identity.quicContext().newEngine(connection.alloc()))
            .tokenHandler(new RetryTokens())
            .maxIdleTimeout(deadline.toMillis(), TimeUnit.MILLISECONDS)
            .initialMaxData(WINDOW_BYTES)
            .initialMaxStreamDataBidirectionalRemote(WINDOW_BYTES)
            .initialMaxStreamsBidirectional(1)
            .activeMigration(false)
            .handler(
                new ChannelInitializer<QuicChannel>() {
                  @Override
                  protected void initChannel(QuicChannel connection) {
                    connection.pipeline().addLast(new Connection());
                    admit.accept(
                        connection,
                        IpAddress.of(
                            ((InetSocketAddress) requireNonNull(connection.remoteSocketAddress()))
                                .getAddress()));
                  }
                })
            .streamHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel stream) {
                    stream.pipeline().addLast(new EchoHandler());
                  }
                })
            .build();
    ChannelFactory<EpollDatagramChannel> sockets =
        () ->
            new EpollDatagramChannel(
                EventLoops.socketFamily(IpAddress.of(address.getAddress()).family()));
    return new Bootstrap()
        .group(group)
        .channelFactory(sockets)
        .handler(codec)
        .bind(address)
        .awaitUninterruptibly();
  }

  private static final class Connection extends ChannelInboundHandlerAdapter {
    /** Anyone can send rubbish, so a failed handshake is no news. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      ChannelFuture unused = context.close();
    }
  }
}
