package org.pathproof.rtr;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.pathproof.model.Text;

/** RTR over TLS (RFC 8210, section 9.2). */
final class Tls {
  private Tls() {}

  /** Checks the host's name or address against its certificate, whatever the context says. */
  static SslHandler client(SslContext context, String host, int port) {
    SslHandler handler = context.newHandler(ByteBufAllocator.DEFAULT, host, port);
    SSLParameters parameters = handler.engine().getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    handler.engine().setSSLParameters(parameters);
    return handler;
  }

  static String describe(SSLException fault) {
    return fault instanceof NotSslRecordException
        ? "the other side does not speak TLS"
        : "TLS failed: " + Text.printable(String.valueOf(fault.getMessage()));
  }
}
