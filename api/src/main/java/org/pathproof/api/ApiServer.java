package org.pathproof.api;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.OptionalSslHandler;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.Agent;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.Values;
import org.pathproof.net.Pem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP listener. One thread serves it. */
public final class ApiServer extends ChannelInitializer<EpollSocketChannel> {
  private static final Logger LOG = LoggerFactory.getLogger(ApiServer.class);

  private final ApiLimits limits;
  private final Admission admission;
  private final Dispatcher dispatcher;
  private final Semaphore listings;
  private final Connections connections;
  private final @Nullable SslContext tls;

  private ApiServer(
      ApiLimits limits, Dispatcher dispatcher, Connections connections, @Nullable SslContext tls) {
    this.connections = connections;
    this.limits = limits;
    this.admission = new Admission(limits);
    this.listings = new Semaphore(limits.listings());
    this.dispatcher = dispatcher;
    this.tls = tls;
  }

  /**
   * Listens until the agent is closed. {@code reload} asks for a reload, and must not wait for it.
   */
  public static void start(
      Agent agent, ApiToken token, ApiLimits limits, Supplier<CompletableFuture<Reloaded>> reload)
      throws IOException {
    InetSocketAddress listen = agent.config().api();
    boolean onLoopback = listen.getAddress().isLoopbackAddress();
    SslContext tls = tls(agent.config().apiTls());
    EventLoopGroup group =
        new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("api", true), EpollIoHandler.newFactory());
    EventLoop thread = group.next();
    Connections connections = new Connections(thread);
    agent.own(
        () ->
            connections.close(
                () -> {
                  var unused = group.shutdownGracefully(0, 2, TimeUnit.SECONDS);
                }));
    Endpoints endpoints = new Endpoints(agent, token.file(), reload, thread);
    ChannelFuture bound =
        new ServerBootstrap()
            .group(thread)
            .channel(EpollServerSocketChannel.class)
            .option(ChannelOption.SO_REUSEADDR, true)
            .childHandler(
                new ApiServer(
                    limits,
                    new Dispatcher(endpoints, new Access(token, onLoopback)),
                    connections,
                    tls))
            .bind(listen)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "the API cannot listen on "
              + Values.format(listen)
              + ": "
              + bound.cause().getMessage()
              + "; is another agent running? If not, change api.listen",
          bound.cause());
    }
    agent.own(() -> bound.channel().close().awaitUninterruptibly());
    endpoints.monitor.start();
    try {
      token.forReading().store();
    } catch (IOException e) {
      LOG.warn("the token for reading is not stored: {}", e.getMessage());
    }
    if (!onLoopback && tls == null) {
      LOG.warn(
          "the API listens beyond loopback without api.tls, so its tokens travel in the clear");
    }
  }

  private static @Nullable SslContext tls(RouterConfig.@Nullable Tls files) throws IOException {
    return files == null
        ? null
        : SslContextBuilder.forServer(Pem.privateKey(files.key()), Pem.certificates(files.cert()))
            .sslProvider(SslProvider.JDK)
            .protocols("TLSv1.3", "TLSv1.2")
            .build();
  }

  @Override
  protected void initChannel(EpollSocketChannel channel) {
    Admission.Ticket ticket = admission.enter(channel.remoteAddress().getAddress());
    if (ticket == null) {
      var unused = channel.close();
      return;
    }
    var unused = channel.closeFuture().addListener(closed -> ticket.closed().run());
    connections.opened(channel);
    ApiHandler handler = new ApiHandler(dispatcher, limits, listings, connections);
    if (ticket.refusal() != null) {
      handler.refuseAll(ticket.refusal());
    }
    if (tls != null) {
      channel
          .pipeline()
          .addLast(
              new OptionalSslHandler(tls) {
                @Override
                protected @Nullable ChannelHandler newNonSslHandler(ChannelHandlerContext context) {
                  handler.refuseAll(new ApiException(400, "this API speaks TLS; use https://"));
                  return null;
                }
              });
    }
    channel
        .pipeline()
        .addLast(
            new IdleStateHandler(0, 0, limits.idle().toMillis(), TimeUnit.MILLISECONDS),
            new HttpServerCodec(
                new HttpDecoderConfig()
                    .setMaxInitialLineLength(ApiLimits.LINE_BYTES)
                    .setMaxHeaderSize(ApiLimits.HEADER_BYTES)),
            new RequestQueue(limits),
            handler);
  }
}
