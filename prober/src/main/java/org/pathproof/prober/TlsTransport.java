package org.pathproof.prober;

import io.netty.channel.EventLoop;
import io.netty.handler.ssl.ReferenceCountedOpenSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.security.SecureRandom;
import org.pathproof.linux.Libc;

/** Probes with TLS 1.3 over TCP. */
final class TlsTransport implements Transport {
  private static final int CAPACITY = 50_000;

  /** Small, so that handshakes under way come first when the processor is the limit. */
  private static final int BATCH = 16;

  private final EventLoop loop;
  private final int port;
  private final int capacity;
  private final ReferenceCountedOpenSslContext context;
  private final SecureRandom random = new SecureRandom();

  TlsTransport(EventLoop loop, ProbeSettings settings) throws IOException {
    this.loop = loop;
    port = settings.port();
    capacity = withinDescriptors(CAPACITY, settings);
    SslContextBuilder builder =
        SslContextBuilder.forClient()
            .trustManager(ValidatorTrust.load(settings.trust()))
            .endpointIdentificationAlgorithm(null);
    // The HTTP names are for web servers that abort a handshake with no name in common.
    context = TlsProfile.build(builder, TlsProfile.ALPN, "http/1.1", "h2");
  }

  /** Every attempt may hold a socket, and the rest of the agent needs descriptors too. */
  static int withinDescriptors(int probes, ProbeSettings settings) throws IOException {
    return (int)
        Math.max(1, Math.min(probes, Libc.descriptorLimit() / 4 * 3 / settings.attempts()));
  }

  @Override
  public Exchange open(Probe probe) {
    return new TlsExchange(probe, loop, port, context, random);
  }

  @Override
  public int capacity() {
    return capacity;
  }

  @Override
  public int batch() {
    return BATCH;
  }

  @Override
  public void close() {
    context.release();
  }
}
