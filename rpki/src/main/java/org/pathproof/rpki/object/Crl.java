package org.pathproof.rpki.object;

import static org.pathproof.rpki.object.BadObjectException.check;

import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.time.Instant;

/** A certificate revocation list. */
public record Crl(X509CRL x509, Instant thisUpdate, Instant nextUpdate) {
  public static Crl decode(byte[] der) throws BadObjectException {
    return Decoding.guarded(
        () -> {
          X509CRL crl =
              (X509CRL)
                  CertificateFactory.getInstance("X.509")
                      .generateCRL(new ByteArrayInputStream(der));
          check(
              crl.getVersion() == 2 && crl.getNextUpdate() != null,
              "a CRL must be of version 2 and have a next update");
          check(
              crl.getSigAlgName().equals("SHA256withRSA"),
              "a CRL must be signed with SHA-256 and RSA");
          return new Crl(crl, crl.getThisUpdate().toInstant(), crl.getNextUpdate().toInstant());
        });
  }

  public void requireIssuedBy(Cert issuer) throws BadObjectException {
    check(
        x509.getIssuerX500Principal().equals(issuer.x509().getSubjectX500Principal()),
        "the CRL names another issuer");
    try {
      x509.verify(issuer.x509().getPublicKey());
    } catch (GeneralSecurityException e) {
      throw new BadObjectException("the CRL's signature is not its issuer's");
    }
  }

  public boolean revokes(Cert cert) {
    return x509.getRevokedCertificate(cert.x509().getSerialNumber()) != null;
  }
}
