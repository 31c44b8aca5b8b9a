package org.pathproof.prober;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.codec.quic.QuicSslContext;
import io.netty.handler.codec.quic.QuicSslContextBuilder;
import io.netty.handler.ssl.ReferenceCountedOpenSslContext;
import io.netty.handler.ssl.ReferenceCountedOpenSslEngine;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.internal.tcnative.SSL;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.net.Pem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The certificate and key in use, which follow their files. */
final class ServerIdentity implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ServerIdentity.class);

  private final Path certFile;
  private final Path keyFile;
  private ReferenceCountedOpenSslContext context;
  private volatile QuicSslContext quicContext;
  private String loadedText;
  private @Nullable String lastComplaint;

  ServerIdentity(Path certFile, Path keyFile) throws IOException {
    this.certFile = certFile;
    this.keyFile = keyFile;
    loadedText = text();
    List<X509Certificate> chain = Pem.certificates(certFile);
    context = load(chain);
    quicContext = loadQuic(chain);
    try {
      checkDates(chain);
    } catch (IOException e) {
      LOG.warn("{}; probes will fail until it is replaced", e.getMessage());
    }
  }

  synchronized SslHandler newHandler(ByteBufAllocator allocator) {
    SslHandler handler = context.newHandler(allocator);
    handler.setHandshakeTimeoutMillis(0);
    // Probers never resume, so session tickets would be wasted bytes.
    SSL.setOptions(
        ((ReferenceCountedOpenSslEngine) handler.engine()).sslPointer(), SSL.SSL_OP_NO_TICKET);
    return handler;
  }

  QuicSslContext quicContext() {
    return quicContext;
  }

  /** The addresses that the certificate names. */
  Set<IpAddress> addresses() throws IOException {
    try {
      return ValidatorTrust.addresses(Pem.certificates(certFile).get(0));
    } catch (CertificateException e) {
      throw new IOException(certFile + ": " + e.getMessage(), e);
    }
  }

  private QuicSslContext loadQuic(List<X509Certificate> chain) throws IOException {
    PrivateKey key = Pem.keyOf(chain.get(0), certFile, keyFile);
    try {
      return QuicSslContextBuilder.forServer(key, null, chain.toArray(X509Certificate[]::new))
          .applicationProtocols(TlsProfile.ALPN)
          .build();
    } catch (RuntimeException e) {
      throw new IOException(certFile + ": unusable for QUIC: " + TlsExchange.reason(e), e);
    }
  }

  /** Takes up changed files if they are good. Call from one thread only. */
  void refresh() {
    try {
      String text = text();
      if (!text.equals(loadedText)) {
        List<X509Certificate> chain = Pem.certificates(certFile);
        checkDates(chain);
        QuicSslContext renewed = loadQuic(chain);
        replace(load(chain));
        quicContext = renewed;
        loadedText = text;
        LOG.info("Now serving the renewed certificate in {}", certFile);
      }
      lastComplaint = null;
    } catch (IOException e) {
      if (!Objects.equals(e.getMessage(), lastComplaint)) {
        lastComplaint = e.getMessage();
        LOG.warn("Keeping the old certificate: {}", lastComplaint);
      }
    }
  }

  @Override
  public synchronized void close() {
    context.release();
  }

  /** Open connections hold their own references to the old context. */
  private synchronized void replace(ReferenceCountedOpenSslContext renewed) {
    context.release();
    context = renewed;
  }

  private String text() throws IOException {
    return Pem.read(certFile) + Pem.read(keyFile);
  }

  private void checkDates(List<X509Certificate> chain) throws IOException {
    try {
      ValidatorTrust.checkDates(chain.get(0), Instant.now());
    } catch (CertificateException e) {
      throw new IOException(certFile + ": " + e.getMessage(), e);
    }
  }

  private ReferenceCountedOpenSslContext load(List<X509Certificate> chain) throws IOException {
    PrivateKey key = Pem.keyOf(chain.get(0), certFile, keyFile);
    try {
      return TlsProfile.build(SslContextBuilder.forServer(key, chain), TlsProfile.ALPN);
    } catch (SSLException | RuntimeException e) {
      throw new IOException(certFile + ": unusable for TLS: " + TlsExchange.reason(e), e);
    }
  }
}
