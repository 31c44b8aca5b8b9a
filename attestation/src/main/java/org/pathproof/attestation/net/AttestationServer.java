package org.pathproof.attestation.net;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.Ledger;
import org.pathproof.attestation.wire.BadMessageException;
import org.pathproof.attestation.wire.BatchWriter;
import org.pathproof.attestation.wire.Frames;
import org.pathproof.attestation.wire.Hello;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Signs a {@link Ledger} for each receiver that connects: first all of it, and then its changes.
 */
public final class AttestationServer implements AutoCloseable {
  static final Duration HEARTBEAT = Duration.ofSeconds(1);

  private static final Logger LOG = LoggerFactory.getLogger(AttestationServer.class);
  private static final int HELLO_MILLIS = 10_000;
  private static final int CONNECTIONS_PER_ADDRESS = 4;

  /** Changes that come this close together share a signature. */
  private static final Duration GATHER = Duration.ofMillis(20);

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

  private final Settings settings;
  private final SSLContext tls;
  private final ServerSocket listener = new ServerSocket();
  private final Map<IpAddress, Deque<Socket>> connections = new HashMap<>();
  private final AtomicLong batches = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();
  private final AtomicLong refused = new AtomicLong();
  private volatile @Nullable String lastError;

  public AttestationServer(Settings settings) throws IOException {
    this.settings = settings;
    tls = Tls.forSigner(settings.keys(), settings.asn());
    try {
      listener.setReuseAddress(true);
      listener.bind(settings.listen());
    } catch (IOException e) {
      listener.close();
      throw new IOException(
          "cannot listen for attestation on "
              + IpAddress.of(settings.listen().getAddress())
              + " port "
              + settings.listen().getPort()
              + ": "
              + e.getMessage(),
          e);
    }
    start("attestation-server", this::acceptAll);
  }

  static Thread start(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  public int port() {
    return listener.getLocalPort();
  }

  private void acceptAll() {
    while (!listener.isClosed()) {
      try {
        Socket socket = listener.accept();
        IpAddress client = IpAddress.of(socket.getInetAddress());
        if (admit(client, socket)) {
          start("attestation-" + client, () -> serve(client, socket));
        } else {
          refused.incrementAndGet();
          lastError = "refused " + client + ", which is not a neighbour that is attested to";
          socket.close();
        }
      } catch (IOException e) {
        // Out of descriptors, or closed.
        LockSupport.parkNanos(GATHER.toNanos());
      }
    }
  }

  /**
   * The oldest gives way, since a receiver that restarts or stops reading leaves its own behind.
   */
  private synchronized boolean admit(IpAddress client, Socket socket) {
    if (!settings.clients().containsKey(client) || listener.isClosed()) {
      return false;
    }
    Deque<Socket> open = connections.computeIfAbsent(client, key -> new ArrayDeque<>());
    if (open.size() == CONNECTIONS_PER_ADDRESS) {
      Tls.abort(open.remove());
    }
    return open.add(socket);
  }

  private synchronized void leave(IpAddress client, Socket socket) {
    requireNonNull(connections.get(client)).remove(socket);
    Tls.abort(socket);
  }

  private void serve(IpAddress client, Socket plain) {
    boolean greeted = false;
    try {
      plain.setSoTimeout(HELLO_MILLIS);
      plain.setTcpNoDelay(true);
      SSLSocket socket = (SSLSocket) tls.getSocketFactory().createSocket(plain, null, true);
      socket.setEnabledProtocols(new String[] {Tls.PROTOCOL});
      Hello hello = Hello.decode(Frames.read(socket.getInputStream(), Hello.BYTES));
      greeted = true;
      Ledger ledger = settings.ledgers().get(hello.receiverAs());
      if (ledger == null
          || !requireNonNull(settings.clients().get(client)).contains(hello.receiverAs())) {
        refused.incrementAndGet();
        lastError = "refused " + client + ", which asked as AS" + hello.receiverAs();
        Frames.write(
            socket.getOutputStream(),
            Frames.refusal("nothing is attested to AS" + hello.receiverAs() + " at your address"));
      } else {
        LOG.info("attesting to AS{} at {}", hello.receiverAs(), client);
        stream(ledger, hello, socket.getOutputStream());
      }
    } catch (IOException | GeneralSecurityException | InterruptedException e) {
      if (!greeted && (e instanceof BadMessageException || e instanceof SSLException)) {
        dropped.incrementAndGet();
        lastError = client + ": " + Text.printable(String.valueOf(e.getMessage()));
      }
    } finally {
      leave(client, plain);
    }
  }

  private void stream(Ledger ledger, Hello hello, OutputStream out)
      throws IOException, GeneralSecurityException, InterruptedException {
    BatchWriter writer = new BatchWriter(settings.asn(), settings.keys().getPrivate(), hello);
    long lifetime = settings.lifetime().toMillis();
    long renewAt = System.currentTimeMillis() + lifetime / 2;
    try (Ledger.Follower follower = ledger.follow()) {
      while (!listener.isClosed()) {
        long now = System.currentTimeMillis();
        Frames.write(out, writer.next(follower::poll, ledger::isComplete, now + lifetime));
        batches.incrementAndGet();
        if (now >= renewAt) {
          follower.startOver();
          renewAt = now + lifetime / 2;
        } else if (writer.isCaughtUp()) {
          follower.await(HEARTBEAT);
          Thread.sleep(GATHER.toMillis());
        }
      }
    }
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
  public synchronized void close() {
    Tls.abort(listener);
    connections.values().forEach(open -> open.forEach(Tls::abort));
  }
}
