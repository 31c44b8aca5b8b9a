package org.pathproof.prober;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;
import org.pathproof.net.NewKeys;
import org.pathproof.net.Pem;

/** A small P-256 certificate authority for labs. It never replaces a file. */
public final class LabCertificates {
  /** Certificates start this much early, for machines whose clocks differ. */
  private static final Duration BACKDATING = Duration.ofHours(1);

  private static final Instant LAST_DATE = Instant.parse("9999-12-31T23:59:59Z");
  private static final int NAME_LIMIT = 64;

  private LabCertificates() {}

  /** Makes a self-signed CA. */
  public static void createCa(String name, Duration validity, Path certOut, Path keyOut)
      throws IOException {
    if (name.isBlank() || name.length() > NAME_LIMIT) {
      throw new IllegalArgumentException(
          "the CA's name is " + Text.quoted(name) + "; use 1 to " + NAME_LIMIT + " characters");
    }
    try {
      KeyPair keys = NewKeys.generate();
      X509v3CertificateBuilder certificate =
          builder(commonName(name), commonName(name), keys, validity)
              .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
              .addExtension(
                  Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign))
              .addExtension(
                  Extension.subjectKeyIdentifier,
                  false,
                  new JcaX509ExtensionUtils().createSubjectKeyIdentifier(keys.getPublic()));
      NewKeys.save(keys, keyOut, "CERTIFICATE", sign(certificate, keys.getPrivate()), certOut);
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new IOException("cannot make the CA: " + e.getMessage(), e);
    }
  }

  /** Makes a key and a certificate for a validation server with these addresses. */
  public static void issue(
      Path caCert,
      Path caKey,
      List<IpAddress> addresses,
      Duration validity,
      Path certOut,
      Path keyOut)
      throws IOException {
    if (addresses.isEmpty()) {
      throw new IllegalArgumentException("a validator's certificate needs at least one address");
    }
    X509Certificate ca = Pem.certificates(caCert).get(0);
    if (ca.getBasicConstraints() < 0) {
      throw new IOException(caCert + ": not the certificate of a CA");
    }
    PrivateKey signer = Pem.keyOf(ca, caCert, caKey);
    GeneralName[] names =
        addresses.stream()
            .distinct()
            .map(ip -> new GeneralName(GeneralName.iPAddress, new DEROctetString(ip.toBytes())))
            .toArray(GeneralName[]::new);
    try {
      KeyPair keys = NewKeys.generate();
      X509CertificateHolder issuer = new X509CertificateHolder(ca.getEncoded());
      X509v3CertificateBuilder certificate =
          builder(issuer.getSubject(), commonName(addresses.get(0).toString()), keys, validity)
              .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
              .addExtension(
                  Extension.extendedKeyUsage,
                  false,
                  new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))
              .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names));
      SubjectKeyIdentifier caKeyId = SubjectKeyIdentifier.fromExtensions(issuer.getExtensions());
      if (caKeyId != null) {
        certificate.addExtension(
            Extension.authorityKeyIdentifier,
            false,
            new AuthorityKeyIdentifier(caKeyId.getKeyIdentifier()));
      }
      NewKeys.save(keys, keyOut, "CERTIFICATE", sign(certificate, signer), certOut);
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new IOException("cannot make the certificate: " + e.getMessage(), e);
    }
  }

  private static X500Name commonName(String name) {
    return new X500NameBuilder().addRDN(BCStyle.CN, new DERUTF8String(name)).build();
  }

  private static X509v3CertificateBuilder builder(
      X500Name issuer, X500Name subject, KeyPair keys, Duration validity) {
    Instant now = Instant.now();
    if (validity.isNegative()
        || validity.isZero()
        || validity.toSeconds() > LAST_DATE.getEpochSecond() - now.getEpochSecond()) {
      throw new IllegalArgumentException(
          "the validity is " + validity + "; use a positive time that ends by the year 9999");
    }
    return new JcaX509v3CertificateBuilder(
        issuer,
        new BigInteger(126, new SecureRandom()).setBit(126),
        Date.from(now.minus(BACKDATING)),
        Date.from(now.plus(validity)),
        subject,
        keys.getPublic());
  }

  private static byte[] sign(X509v3CertificateBuilder certificate, PrivateKey key)
      throws IOException, OperatorCreationException {
    return certificate
        .build(new JcaContentSignerBuilder(Pem.signatureAlgorithm(key)).build(key))
        .getEncoded();
  }
}
