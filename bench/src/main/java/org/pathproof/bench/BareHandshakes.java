package org.pathproof.bench;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.handler.ssl.OpenSslContextOption;
import io.netty.handler.ssl.OpenSslSessionContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Full TLS 1.3 handshakes with a check of the chain, on one event loop, and nothing else. */
@SuppressWarnings(
    "FutureReturnValueIgnored") // Each connection is followed by the next, however it ends.
final class BareHandshakes implements AutoCloseable {
  private static final int AT_ONCE = 64;

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
  private final AtomicLong completed = new AtomicLong();
  private final AtomicLong failed = new AtomicLong();
  private final Bootstrap clients;
  private volatile boolean closed;

  BareHandshakes(InetSocketAddress server, Path ca) throws IOException {
    SslContext context =
        SslContextBuilder.forClient()
            .sslProvider(SslProvider.OPENSSL)
            .protocols("TLSv1.3")
            .trustManager(ca.toFile())
            .endpointIdentificationAlgorithm(null)
            .option(OpenSslContextOption.GROUPS, new String[] {"x25519"})
            .option(OpenSslContextOption.USE_TASKS, false)
            .build();
    ((OpenSslSessionContext) context.sessionContext()).setSessionCacheEnabled(false);
    clients =
        new Bootstrap()
            .group(loop)
            .channel(EpollSocketChannel.class)
            .remoteAddress(server)
            .handler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    SslHandler tls = context.newHandler(channel.alloc());
                    channel.pipeline().addLast(tls);
                    tls.handshakeFuture()
                        .addListener(
                            result -> {
                              (result.isSuccess() ? completed : failed).incrementAndGet();
                              channel.close();
                            });
                  }
                });
    for (int i = 0; i < AT_ONCE; i++) {
      connect();
    }
  }

  private void connect() {
    if (!closed) {
      clients.connect().channel().closeFuture().addListener(ended -> loop.execute(this::connect));
    }
  }

  long failed() {
    return failed.get();
  }

  long completed() {
    return completed.get();
  }

  @Override
  public void close() {
    closed = true;
    loop.shutdownGracefully(1, 5, TimeUnit.SECONDS).syncUninterruptibly();
  }
}
