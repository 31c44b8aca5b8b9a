package org.pathproof.rpki.ca;

import java.io.IOException;
import java.math.BigInteger;
import java.security.PublicKey;
import java.util.Date;
import javax.security.auth.x500.X500Principal;
import net.ripe.ipresource.IpResourceSet;
import net.ripe.rpki.commons.crypto.rfc3779.ResourceExtensionEncoder;
import net.ripe.rpki.commons.crypto.x509cert.X509ResourceCertificate;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.AuthorityInformationAccess;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.CRLDistPoint;
import org.bouncycastle.asn1.x509.CertificatePolicies;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.pathproof.rpki.object.Cert;
import org.pathproof.rpki.object.Resources;
import org.pathproof.rpki.object.RsyncUri;

/** Builds router certificates (RFC 8209). The builder in rpki-commons takes only RSA keys. */
final class RouterCertificates {
  private static final KeyPurposeId BGPSEC_ROUTER =
      KeyPurposeId.getInstance(new ASN1ObjectIdentifier("1.3.6.1.5.5.7.3.30"));

  private RouterCertificates() {}

  static byte[] issue(Signer ca, PublicKey router, long asn, long serial, Signer.Period period)
      throws IOException {
    DistributionPoint crl =
        new DistributionPoint(
            new DistributionPointName(new GeneralNames(uri(ca.folder().resolve(Signer.CRL)))),
            null,
            null);
    IpResourceSet resources = new IpResourceSet(Resources.of(asn));
    try {
      return new JcaX509v3CertificateBuilder(
              Signer.name(ca.key().getPublic()),
              BigInteger.valueOf(serial),
              Date.from(period.from()),
              Date.from(period.until()),
              new X500Principal("CN=ROUTER-%08X".formatted(asn)),
              router)
          .addExtension(
              Extension.subjectKeyIdentifier, false, new SubjectKeyIdentifier(Cert.keyId(router)))
          .addExtension(
              Extension.authorityKeyIdentifier,
              false,
              new AuthorityKeyIdentifier(Cert.keyId(ca.key().getPublic())))
          .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
          .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(BGPSEC_ROUTER))
          .addExtension(
              Extension.cRLDistributionPoints,
              false,
              new CRLDistPoint(new DistributionPoint[] {crl}))
          .addExtension(
              Extension.authorityInfoAccess,
              false,
              new AuthorityInformationAccess(AccessDescription.id_ad_caIssuers, uri(ca.location())))
          .addExtension(
              Extension.certificatePolicies,
              true,
              new CertificatePolicies(X509ResourceCertificate.POLICY_INFORMATION))
          .addExtension(
              ResourceExtensionEncoder.OID_AUTONOMOUS_SYS_IDS,
              true,
              new ResourceExtensionEncoder().encodeAsIdentifiers(false, resources))
          .build(new JcaContentSignerBuilder("SHA256withRSA").build(ca.key().getPrivate()))
          .getEncoded();
    } catch (OperatorCreationException e) {
      throw new IOException("cannot sign with the CA's key", e);
    }
  }

  private static GeneralName uri(RsyncUri uri) {
    return new GeneralName(GeneralName.uniformResourceIdentifier, uri.toString());
  }
}
