package org.pathproof.attestation.net;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Date;
import java.util.Set;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.pathproof.model.Bytes;

/** TLS in which the signer shows its AS key. The certificate is only a wrapper for that key. */
final class Tls {
  static final String PROTOCOL = "TLSv1.3";

  private static final Instant NO_END = Instant.parse("9999-12-31T23:59:59Z");

  private Tls() {}

  static SSLContext forSigner(KeyPair keys, long asn) throws IOException {
    try {
      X500Name name = new X500Name("CN=AS" + asn);
      X509Certificate certificate =
          new JcaX509CertificateConverter()
              .getCertificate(
                  new JcaX509v3CertificateBuilder(
                          name,
                          BigInteger.ONE,
                          Date.from(Instant.EPOCH),
                          Date.from(NO_END),
                          name,
                          keys.getPublic())
                      .build(
                          new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate())));
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setKeyEntry("as", keys.getPrivate(), new char[0], new X509Certificate[] {certificate});
      KeyManagerFactory managers =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      managers.init(store, new char[0]);
      SSLContext context = SSLContext.getInstance(PROTOCOL);
      context.init(managers.getKeyManagers(), new TrustManager[0], null);
      return context;
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new IOException("cannot use the attestation key for TLS: " + e.getMessage(), e);
    }
  }

  /** Use it for one connection, so that no session is resumed. */
  static SSLContext forReceiver(long signerAs, Set<Bytes> trusted) throws GeneralSecurityException {
    X509TrustManager pinned =
        new X509TrustManager() {
          @Override
          public void checkServerTrusted(X509Certificate[] chain, String type)
              throws CertificateException {
            if (!trusted.contains(AsKeys.info(chain[0].getPublicKey()))) {
              throw new CertificateException(
                  "its key is neither a router key of AS"
                      + signerAs
                      + " in the RPKI, nor the one configured");
            }
          }

          @Override
          public void checkClientTrusted(X509Certificate[] chain, String type)
              throws CertificateException {
            throw new CertificateException("this is not a server");
          }

          @Override
          public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
          }
        };
    SSLContext context = SSLContext.getInstance(PROTOCOL);
    context.init(null, new TrustManager[] {pinned}, null);
    return context;
  }
}
