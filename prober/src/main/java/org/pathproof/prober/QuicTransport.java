package org.pathproof.prober;

import io.netty.channel.EventLoop;
import io.netty.handler.codec.quic.Quic;
import io.netty.handler.codec.quic.QuicSslContext;
import io.netty.handler.codec.quic.QuicSslContextBuilder;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.IOException;
import java.security.SecureRandom;
import org.pathproof.net.EventLoops;

/** Probes with QUIC. */
final class QuicTransport implements Transport {
  private static final int CAPACITY = 10_000;
  private static final int BATCH = 8;

  private final int capacity;
  final EventLoop loop;
  final ProbeSettings settings;
  final ValidatorTrust trust;
  final QuicSslContext context;
  final SecureRandom random = new SecureRandom();

  QuicTransport(EventLoop loop, ProbeSettings settings) throws IOException {
    if (!Quic.isAvailable()) {
      throw EventLoops.nativeLibraryMissing("QUIC", Quic.unavailabilityCause());
    }
    this.loop = loop;
    capacity = TlsTransport.withinDescriptors(CAPACITY, settings);
    this.settings = settings;
    trust = ValidatorTrust.load(settings.trust());
    // QuicAttempt checks the chain as soon as the handshake has proved the key. Within the
    // handshake, the reason for a refusal would be lost.
    context =
        QuicSslContextBuilder.forClient()
            .trustManager(InsecureTrustManagerFactory.INSTANCE)
            .endpointIdentificationAlgorithm(null)
            .applicationProtocols(TlsProfile.ALPN, "h3")
            .build();
  }

  @Override
  public Exchange open(Probe probe) {
    return new QuicExchange(probe, this);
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
  public void close() {}
}
