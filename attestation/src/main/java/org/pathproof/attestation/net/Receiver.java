package org.pathproof.attestation.net;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.Future;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.pathproof.attestation.Ledger;
import org.pathproof.attestation.wire.BadMessageException;
import org.pathproof.attestation.wire.BatchWriter;
import org.pathproof.attestation.wire.Frames;
import org.pathproof.attestation.wire.Hello;
import org.pathproof.model.IpAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The signer's end of one connection. It reads one hello and nothing more, and signs a batch only
 * when the kernel has taken the one before, so a slow or hostile receiver costs bounded memory.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Every failure ends in the channel's closing.
final class Receiver extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(AttestationServer.class);

  /** For the handshake and the hello together. */
  private static final long HELLO_SECONDS = 10;

  /** Changes that come this close together share a signature. */
  private static final long GATHER_MILLIS = 20;

  private final AttestationServer server;
  private final IpAddress client;
  private final Channel channel;
  private final ByteBuffer first = ByteBuffer.allocate(Integer.BYTES + Hello.BYTES);
  private volatile boolean awaitsHello = true;

  Receiver(AttestationServer server, IpAddress client, Channel channel) {
    this.server = server;
    this.client = client;
    this.channel = channel;
  }

  /** Closes beneath TLS, whose farewell would wait for a receiver that has stopped reading. */
  void abort() {
    awaitsHello = false;
    ChannelHandlerContext encryption = channel.pipeline().firstContext();
    if (encryption != null) {
      encryption.close();
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    Future<?> deadline =
        context
            .executor()
            .schedule(
                () -> {
                  if (awaitsHello) {
                    abort();
                  }
                },
                HELLO_SECONDS,
                TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> deadline.cancel(false));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message)
      throws IOException, GeneralSecurityException {
    ByteBuf bytes = (ByteBuf) message;
    first.put(
        ByteBufUtil.getBytes(
            bytes, bytes.readerIndex(), Math.min(first.remaining(), bytes.readableBytes())));
    bytes.release();
    long length = Integer.toUnsignedLong(first.getInt(0));
    if (awaitsHello && first.position() >= Integer.BYTES + (length > Hello.BYTES ? 0 : length)) {
      greet(hello());
    }
  }

  private Hello hello() throws IOException {
    return Hello.decode(
        Frames.read(new ByteArrayInputStream(first.array(), 0, first.position()), Hello.BYTES));
  }

  private void greet(Hello hello) throws GeneralSecurityException {
    awaitsHello = false;
    channel.config().setAutoRead(false);
    long as = hello.receiverAs();
    Ledger ledger = server.settings.ledgers().get(as);
    if (ledger == null || !requireNonNull(server.settings.clients().get(client)).contains(as)) {
      server.countRefused(client + ", which asked as AS" + as);
      write(Frames.refusal("nothing is attested to AS" + as + " at your address"))
          .addListener(written -> abort());
    } else {
      LOG.info("attesting to AS{} at {}", as, client);
      new Batches(ledger, hello).send();
    }
  }

  private ChannelFuture write(byte[] message) {
    return channel.writeAndFlush(Unpooled.wrappedBuffer(Frames.frame(message)));
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (awaitsHello && first.position() > 0) {
      server.countDropped(client, "a message is cut short");
    } else if (awaitsHello
        && !context.pipeline().get(SslHandler.class).handshakeFuture().isSuccess()) {
      server.countDropped(client, "Remote host terminated the handshake");
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable thrown) {
    Throwable cause = thrown instanceof DecoderException ? thrown.getCause() : thrown;
    if (awaitsHello && (cause instanceof BadMessageException || cause instanceof SSLException)) {
      server.countDropped(client, String.valueOf(cause.getMessage()));
    }
    abort();
  }

  /** First all of the ledger, then its changes, and all of it again before it would expire. */
  private final class Batches {
    private final long lifetime = server.settings.lifetime().toMillis();
    private final Ledger ledger;
    private final BatchWriter writer;
    private final Ledger.Follower follower;
    private long renewAt = System.currentTimeMillis() + lifetime / 2;

    Batches(Ledger ledger, Hello hello) throws GeneralSecurityException {
      this.ledger = ledger;
      writer = new BatchWriter(server.settings.asn(), server.settings.keys().getPrivate(), hello);
      follower = ledger.follow();
      channel.closeFuture().addListener(closed -> follower.close());
    }

    void send() {
      try {
        write(
                writer.next(
                    follower::poll, ledger::isComplete, System.currentTimeMillis() + lifetime))
            .addListener(this::sent);
      } catch (GeneralSecurityException | RuntimeException e) {
        LOG.warn("cannot attest to {}", client, e);
        abort();
      }
    }

    private void sent(Future<?> written) {
      if (!written.isSuccess()) {
        abort();
        return;
      }
      server.batches.incrementAndGet();
      long now = System.currentTimeMillis();
      if (now >= renewAt) {
        follower.startOver();
        renewAt = now + lifetime / 2;
        sendIn(0);
      } else if (writer.isCaughtUp()) {
        follower
            .nextEntry()
            .completeOnTimeout(null, AttestationServer.HEARTBEAT.toMillis(), TimeUnit.MILLISECONDS)
            .thenRun(() -> sendIn(GATHER_MILLIS));
      } else {
        sendIn(0);
      }
    }

    /** Scheduled even with no delay, so that the thread's other connections get their turn. */
    private void sendIn(long millis) {
      channel.eventLoop().schedule(this::send, millis, TimeUnit.MILLISECONDS);
    }
  }
}
