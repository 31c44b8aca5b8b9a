package org.pathproof.attestation.net;

import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.KeyPair;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.Ledger;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;
import org.pathproof.net.Acceptor;
import org.pathproof.net.EventLoops;

/**
 * Signs a {@link Ledger} for each receiver that connects: first all of it, and then its changes.
 */
public final class AttestationServer implements AutoCloseable {
  static final Duration HEARTBEAT = Duration.ofSeconds(1);

  private static final int THREADS = 2;
  private static final int CONNECTIONS_PER_ADDRESS = 4;

  /**
   * Who signs, and for whom.
   *
   * @param clients the ASes as which each address may ask; all other addresses are refused
   * @param ledgers by receiving AS
   */
  public record Settings(
      InetSocketAddress listen,
      long asn,
      KeyPair keys,
      Duration lifetime,
      Map<IpAddress, Set<Long>> clients,
      Map<Long, Ledger> ledgers) {}

  /** {@code dropped} counts bad messages, and {@code refused} strangers. */
  public record Status(
      int connections, long batches, long dropped, long refused, @Nullable String lastError) {}

  final Settings settings;
  final AtomicLong batches = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();
  private final AtomicLong refused = new AtomicLong();
  private final Map<IpAddress, Deque<Receiver>> connections = new HashMap<>();
  private final SSLContext tls;
  private final IoEventLoopGroup group;
  private final Acceptor acceptor;
  private volatile @Nullable String lastError;

  /** It has threads of its own, so that signatures hold up no router's connection. */
  public AttestationServer(Settings settings) throws IOException {
    this.settings = settings;
    tls = Tls.forSigner(settings.keys(), settings.asn());
    group = EventLoops.start("attestation-server", THREADS);
    acceptor =
        new Acceptor("attestation", settings.listen(), client -> channel -> admit(client, channel));
    try {
      acceptor.bind(group);
    } catch (IOException e) {
      EventLoops.stop(group);
      throw e;
    }
  }

  public int port() {
    return acceptor.address().getPort();
  }

  /**
   * The oldest gives way, since a receiver that restarts or stops reading leaves its own behind.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A channel that fails to register is closed.
  private synchronized void admit(IpAddress client, SocketChannel channel) {
    if (!settings.clients().containsKey(client)) {
      countRefused(client + ", which is not a neighbour that is attested to");
      channel.unsafe().closeForcibly();
      return;
    }
    Deque<Receiver> open = connections.computeIfAbsent(client, key -> new ArrayDeque<>());
    if (open.size() == CONNECTIONS_PER_ADDRESS) {
      open.remove().abort();
    }
    SSLEngine engine = tls.createSSLEngine();
    engine.setUseClientMode(false);
    engine.setEnabledProtocols(new String[] {Tls.PROTOCOL});
    SslHandler encryption = new SslHandler(engine);
    encryption.setHandshakeTimeoutMillis(0);
    Receiver receiver = new Receiver(this, client, channel);
    open.add(receiver);
    channel.pipeline().addLast(encryption, receiver);
    channel.closeFuture().addListener(closed -> leave(open, receiver));
    group.register(channel);
  }

  private synchronized void leave(Deque<Receiver> open, Receiver receiver) {
    open.remove(receiver);
  }

  void countRefused(String who) {
    lastError = "refused " + who;
    refused.incrementAndGet();
  }

  void countDropped(IpAddress client, String why) {
    lastError = client + ": " + Text.printable(why);
    dropped.incrementAndGet();
  }

  public synchronized Status status() {
    return new Status(
        connections.values().stream().mapToInt(Deque::size).sum(),
        batches.get(),
        dropped.get(),
        refused.get(),
        lastError);
  }

  @Override
  public void close() {
    acceptor.close();
    EventLoops.stop(group);
  }
}
