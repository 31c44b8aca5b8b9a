package org.pathproof.journal.incidents;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollDomainDatagramChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.pathproof.config.AlertsConfig;
import org.pathproof.journal.IncidentEvent;
import org.pathproof.journal.IncidentEvent.Kind;
import org.pathproof.journal.Notice;
import org.pathproof.model.Text;

/**
 * Sends RFC 5424 messages: one to a datagram, or over TCP with octet counting (RFC 6587). Each
 * portion has a new connection, since a write to one that has died unnoticed would seem to succeed.
 */
final class SyslogSink implements Sink {
  private static final int PORTION = 100;
  private static final int DAEMON_FACILITY = 3;
  private static final int WARNING = 4;
  private static final int NOTICE = 5;

  /** What every receiver should accept. */
  private static final int MOST_BYTES = 2048;

  private final AlertsConfig.Syslog config;
  private final EventLoopGroup loop;
  private final Duration timeout;

  SyslogSink(AlertsConfig.Syslog config, EventLoopGroup loop, Duration timeout) {
    this.config = config;
    this.loop = loop;
    this.timeout = timeout;
  }

  @Override
  public String name() {
    return "syslog";
  }

  @Override
  public int portion(int waiting) {
    return PORTION;
  }

  @Override
  public void deliver(List<Notice> notices, long dropped) throws Failure, InterruptedException {
    ChannelFuture connected = connect();
    Channel channel = connected.channel();
    try {
      finish(connected);
      if (dropped > 0) {
        write(
            channel,
            WARNING,
            "-",
            "dropped",
            "earlier notifications that could not be delivered: " + dropped);
      }
      for (Notice notice : notices) {
        IncidentEvent news = notice.event();
        write(
            channel,
            news.event() == Kind.CLOSED ? NOTICE : WARNING,
            news.at(),
            news.event().toString(),
            news.sentence() + " [" + news.id() + "]");
      }
    } finally {
      var unused = channel.close();
    }
  }

  private ChannelFuture connect() throws Failure {
    Bootstrap bootstrap = new Bootstrap().group(loop).handler(new Deaf());
    if (config instanceof AlertsConfig.Syslog.Remote remote) {
      // Resolved here, and not on the event loop.
      InetSocketAddress address = new InetSocketAddress(remote.host(), remote.port());
      if (address.isUnresolved()) {
        throw new Failure("the name " + remote.host() + " cannot be resolved");
      }
      return bootstrap
          .channel(remote.tcp() ? EpollSocketChannel.class : EpollDatagramChannel.class)
          .connect(address);
    }
    Path socket = ((AlertsConfig.Syslog.Local) config).socket();
    if (!Files.exists(socket)) {
      throw new Failure("there is no socket " + socket);
    }
    return bootstrap
        .channel(EpollDomainDatagramChannel.class)
        .connect(new DomainSocketAddress(socket.toString()));
  }

  private void write(Channel channel, int severity, String time, String type, String text)
      throws Failure, InterruptedException {
    // Text beyond ASCII would need a byte order mark, which many receivers print.
    String whole =
        "<%s>1 %s %s pathproof %s %s - %s"
            .formatted(
                DAEMON_FACILITY * 8 + severity,
                time,
                Sink.hostName(),
                ProcessHandle.current().pid(),
                type,
                text)
            .replaceAll("[^ -~]", "?");
    String message = whole.substring(0, Math.min(whole.length(), MOST_BYTES));
    String frame =
        channel instanceof EpollSocketChannel ? message.length() + " " + message : message;
    finish(channel.writeAndFlush(Unpooled.wrappedBuffer(frame.getBytes(UTF_8))));
  }

  private void finish(ChannelFuture step) throws Failure, InterruptedException {
    if (!step.await(timeout.toMillis())) {
      throw new Failure("no answer within " + timeout.toMillis() + " ms");
    }
    if (!step.isSuccess()) {
      throw new Failure(
          Text.printable(
              Objects.requireNonNullElse(step.cause().getMessage(), "the connection was closed")));
    }
  }

  /** A syslog server has nothing to say. */
  private static final class Deaf extends SimpleChannelInboundHandler<Object> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, Object ignored) {}

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      var unused = context.close();
    }
  }
}
