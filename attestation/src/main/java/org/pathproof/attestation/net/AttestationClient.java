package org.pathproof.attestation.net;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.Vouchers;
import org.pathproof.attestation.wire.BadMessageException;
import org.pathproof.attestation.wire.Batch;
import org.pathproof.attestation.wire.BatchReader;
import org.pathproof.attestation.wire.Frames;
import org.pathproof.attestation.wire.Hello;
import org.pathproof.model.Bytes;
import org.pathproof.model.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one neighbour's {@link Vouchers} current. Any fault ends the connection, and it dials
 * again.
 */
public final class AttestationClient implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AttestationClient.class);
  private static final int SILENCE_MILLIS = 10 * (int) AttestationServer.HEARTBEAT.toMillis();
  private static final Duration FIRST_RETRY = Duration.ofMillis(250);
  private static final Duration LONGEST_RETRY = Duration.ofSeconds(8);

  /**
   * Whom to ask.
   *
   * @param keys those of the signer that are trusted now
   * @param clock for {@link Vouchers#completeAt}
   */
  public record Settings(
      InetSocketAddress server,
      long signerAs,
      long localAs,
      Supplier<Set<Bytes>> keys,
      LongSupplier clock) {}

  /** {@code problem} is null while it is connected. {@code dropped} counts bad messages. */
  public record Status(@Nullable String problem, long batches, long dropped) {}

  private final Settings settings;
  private final Vouchers vouchers;
  private final Thread thread;
  private final AtomicLong batches = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();
  private volatile @Nullable String problem = "not yet connected";
  private volatile boolean closed;
  private volatile Socket plain = new Socket();

  /** The key that what is held rests on. */
  private @Nullable Bytes keyInUse;

  public AttestationClient(Settings settings, Vouchers vouchers) {
    this.settings = settings;
    this.vouchers = vouchers;
    thread = new Thread(this::run, "attestation-AS" + settings.signerAs());
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    for (Duration retry = FIRST_RETRY;
        !closed;
        retry = Collections.min(List.of(retry.multipliedBy(2), LONGEST_RETRY))) {
      try (Socket socket = new Socket(java.net.Proxy.NO_PROXY)) {
        plain = socket;
        follow(socket);
      } catch (IOException | GeneralSecurityException | RuntimeException e) {
        dropped.addAndGet(e instanceof BadMessageException ? 1 : 0);
        String reason = Text.printable(Objects.requireNonNullElse(e.getMessage(), e.toString()));
        if (problem == null && !closed) {
          LOG.warn("attestations from AS{}: {}", settings.signerAs(), reason);
          retry = FIRST_RETRY;
        }
        problem = reason;
      }
      vouchers.disconnected();
      vouchers.expire(System.currentTimeMillis());
      if (keyInUse != null && !settings.keys().get().contains(keyInUse)) {
        keyInUse = null;
        vouchers.clear();
      }
      LockSupport.parkNanos(closed ? 0 : retry.toNanos());
    }
  }

  private void follow(Socket connection) throws IOException, GeneralSecurityException {
    Set<Bytes> keys = settings.keys().get();
    if (keys.isEmpty()) {
      throw new IOException(
          "the RPKI has no router key for AS" + settings.signerAs() + ", and none is configured");
    }
    connection.connect(settings.server(), SILENCE_MILLIS);
    connection.setSoTimeout(SILENCE_MILLIS);
    SSLSocket socket =
        (SSLSocket)
            Tls.forReceiver(settings.signerAs(), keys)
                .getSocketFactory()
                .createSocket(connection, null, settings.server().getPort(), true);
    socket.setEnabledProtocols(new String[] {Tls.PROTOCOL});
    socket.startHandshake();
    PublicKey key = socket.getSession().getPeerCertificates()[0].getPublicKey();
    if (keyInUse != null && !keys.contains(keyInUse)) {
      vouchers.clear();
    }
    keyInUse = AsKeys.info(key);
    Hello hello = Hello.fresh(settings.localAs());
    socket.getOutputStream().write(Frames.frame(hello.encode()));
    BatchReader reader = new BatchReader(settings.signerAs(), key, hello);
    while (!closed) {
      byte[] message = Frames.read(socket.getInputStream(), Frames.MOST_BYTES);
      String refusal = Frames.refusalIn(message);
      if (refusal != null || !settings.keys().get().contains(keyInUse)) {
        throw new IOException(
            refusal != null ? "it refuses: " + refusal : "its key is no longer trusted");
      }
      take(reader.read(message, System.currentTimeMillis()));
    }
  }

  private void take(Batch batch) throws BadMessageException {
    if (!batch.complete()) {
      // Before the entries, which may be missing only because the signer has lost sight of them.
      vouchers.caughtUp(false, 0);
    }
    if (!vouchers.add(batch.entries(), batch.expiresAt())) {
      throw new BadMessageException(
          "it vouches for more than " + Vouchers.MOST_PREFIXES + " prefixes");
    }
    vouchers.expire(System.currentTimeMillis());
    if (batch.caughtUp()) {
      vouchers.caughtUp(batch.complete(), settings.clock().getAsLong());
    }
    batches.incrementAndGet();
    problem = null;
  }

  public Status status() {
    return new Status(problem, batches.get(), dropped.get());
  }

  @Override
  public void close() {
    closed = true;
    try { // Closing the plain socket never blocks, and ends whatever waits on the TLS one.
      plain.close();
    } catch (IOException e) { // It is gone either way.
    }
    thread.interrupt();
  }
}
