package org.pathproof.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.PKIXReason;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.pathproof.config.ConfigException;
import org.pathproof.model.Text;
import org.pathproof.net.Pem;
import org.pathproof.net.TrustStores;

/** The client's side of the API's TLS. It is apart so that a plain call loads none of it. */
final class ApiTrust {
  private ApiTrust() {}

  static SSLSocketFactory only(Path caFile) throws IOException {
    List<X509Certificate> trusted;
    try {
      trusted = Pem.certificates(caFile);
    } catch (IOException e) {
      throw new ConfigException("--ca-file: " + e.getMessage());
    }
    try {
      return TrustStores.forClient(trusted).getSocketFactory();
    } catch (GeneralSecurityException e) {
      throw new IOException("cannot trust " + caFile + ": " + e.getMessage(), e);
    }
  }

  static String explain(SSLException failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof CertPathBuilderException
        || (root instanceof CertPathValidatorException path
            && path.getReason() == PKIXReason.NO_TRUST_ANCHOR)) {
      return "its certificate is not trusted; name the CA with --ca-file";
    }
    String reason = Text.printable(String.valueOf(root.getMessage()));
    return failure.getCause() instanceof CertificateException
        ? "its certificate is refused ("
            + reason
            + "); it must be current, and name the host in --api"
        : reason + "; if the agent has no api.tls, use http://";
  }
}
