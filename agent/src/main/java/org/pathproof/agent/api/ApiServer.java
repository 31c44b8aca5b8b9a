package org.pathproof.agent.api;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicInteger;
import org.pathproof.agent.config.Values;
import org.pathproof.agent.runtime.Agent;

/** The HTTP listener. */
public final class ApiServer {
  private static final int MOST_CONNECTIONS = 256;
  private static final int IDLE_SECONDS = 600;

  private ApiServer() {}

  /** Listens until the agent is closed. */
  public static void start(Agent agent, ApiToken token) throws IOException {
    InetSocketAddress listen = agent.config().api();
    Endpoints endpoints = new Endpoints(agent, token.file());
    Access access = new Access(token, listen.getAddress().isLoopbackAddress());
    AtomicInteger connections = new AtomicInteger();
    ChannelFuture bound =
        new ServerBootstrap()
            .group(agent.eventLoops("api", 1))
            .channel(EpollServerSocketChannel.class)
            .option(ChannelOption.SO_REUSEADDR, true)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel.closeFuture().addListener(closed -> connections.decrementAndGet());
                    if (connections.incrementAndGet() > MOST_CONNECTIONS) {
                      var unused = channel.close();
                      return;
                    }
                    channel
                        .pipeline()
                        .addLast(
                            new IdleStateHandler(0, 0, IDLE_SECONDS),
                            new HttpServerCodec(),
                            new RequestQueue(),
                            new ApiHandler(endpoints, access));
                  }
                })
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
  }
}
