package org.pathproof.prober;

import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.OpenSsl;
import io.netty.handler.ssl.OpenSslContextOption;
import io.netty.handler.ssl.ReferenceCountedOpenSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import org.pathproof.net.EventLoops;

/**
 * What prober and validation server agree on: a full TLS 1.3 handshake and, if it settles on our
 * ALPN name, one block of random bytes from the client that the server sends back.
 */
final class TlsProfile {
  static final String ALPN = "pathproof/1";
  static final int ECHO_BYTES = 56;

  /** Only the first gets a key share. The post-quantum default would double a probe's bytes. */
  private static final String[] GROUPS = {"x25519", "secp256r1", "secp384r1"};

  private TlsProfile() {}

  /** Release the context after use. */
  static ReferenceCountedOpenSslContext build(SslContextBuilder builder, String... protocols)
      throws IOException {
    if (!OpenSsl.isAvailable()) {
      throw EventLoops.nativeLibraryMissing("BoringSSL", OpenSsl.unavailabilityCause());
    }
    ReferenceCountedOpenSslContext context =
        (ReferenceCountedOpenSslContext)
            builder
                .sslProvider(SslProvider.OPENSSL_REFCNT)
                .protocols("TLSv1.3")
                .option(OpenSslContextOption.GROUPS, GROUPS)
                .option(OpenSslContextOption.USE_TASKS, false)
                .applicationProtocolConfig(
                    new ApplicationProtocolConfig(
                        ApplicationProtocolConfig.Protocol.ALPN,
                        ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
                        ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
                        protocols))
                .build();
    // A resumed session would skip the certificate check.
    context.sessionContext().setSessionCacheEnabled(false);
    return context;
  }
}
