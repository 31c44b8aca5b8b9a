package org.pathproof.rpki.ca;

import static net.ripe.rpki.commons.crypto.x509cert.X509CertificateInformationAccessDescriptor.ID_AD_CA_REPOSITORY;
import static net.ripe.rpki.commons.crypto.x509cert.X509CertificateInformationAccessDescriptor.ID_AD_RPKI_MANIFEST;
import static net.ripe.rpki.commons.crypto.x509cert.X509CertificateInformationAccessDescriptor.ID_AD_RPKI_NOTIFY;
import static net.ripe.rpki.commons.crypto.x509cert.X509CertificateInformationAccessDescriptor.ID_AD_SIGNED_OBJECT;
import static net.ripe.rpki.commons.crypto.x509cert.X509CertificateInformationAccessDescriptor.ID_CA_CA_ISSUERS;

import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.security.auth.x500.X500Principal;
import net.ripe.ipresource.IpResourceSet;
import net.ripe.rpki.commons.crypto.ValidityPeriod;
import net.ripe.rpki.commons.crypto.cms.RpkiSignedObjectBuilder;
import net.ripe.rpki.commons.crypto.crl.X509CrlBuilder;
import net.ripe.rpki.commons.crypto.rfc3779.ResourceExtension;
import net.ripe.rpki.commons.crypto.x509cert.X509CertificateBuilderHelper;
import net.ripe.rpki.commons.crypto.x509cert.X509CertificateInformationAccessDescriptor;
import net.ripe.rpki.commons.crypto.x509cert.X509ResourceCertificate;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.joda.time.DateTime;
import org.joda.time.DateTimeZone;
import org.pathproof.rpki.object.Cert;
import org.pathproof.rpki.object.RsyncUri;

/**
 * Signs what it is given with one CA's key.
 *
 * @param location where the CA's certificate is published
 * @param folder where its products are published
 * @param notification its RRDP notification, or empty
 * @param oneTimeKeys gives each signed object its key
 */
record Signer(
    KeyPair key,
    RsyncUri location,
    RsyncUri folder,
    String notification,
    Supplier<KeyPair> oneTimeKeys) {
  static final String MANIFEST = "ca.mft";
  static final String CRL = "ca.crl";
  private static final String PROVIDER = "SunRsaSign";

  record Period(Instant from, Instant until) {
    /** Covers relying parties whose clocks are a little behind. */
    private static final Duration BACKDATE = Duration.ofMinutes(5);

    static Period of(Instant now, Duration length) {
      Instant second = now.truncatedTo(ChronoUnit.SECONDS);
      return new Period(second.minus(BACKDATE), second.plus(length));
    }

    /**
     * RFC 9286 wants each manifest later than the last. One that is ahead of the clock is not
     * followed, since the new one would not be valid yet.
     */
    Period startingAfter(Instant last, Instant now) {
      return from.isAfter(last) || last.plusSeconds(1).isAfter(now)
          ? this
          : new Period(last.plusSeconds(1), until);
    }

    ValidityPeriod validity() {
      return new ValidityPeriod(time(from), time(until));
    }
  }

  /** The certificate of a CA. Given this signer itself, that of a trust anchor. */
  byte[] certifyCa(Signer subject, long serial, Period period, ResourceExtension resources)
      throws IOException {
    List<X509CertificateInformationAccessDescriptor> access = new ArrayList<>();
    access.add(access(ID_AD_CA_REPOSITORY, subject.folder));
    access.add(access(ID_AD_RPKI_MANIFEST, subject.folder.resolve(MANIFEST)));
    if (!subject.notification.isEmpty()) {
      access.add(access(ID_AD_RPKI_NOTIFY, subject.notification));
    }
    return encode(
        builder(subject.key.getPublic(), serial, period, resources, equals(subject))
            .withCa(true)
            .withKeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign)
            .withSubjectInformationAccess(
                access.toArray(X509CertificateInformationAccessDescriptor[]::new)));
  }

  byte[] certifyRouter(PublicKey router, long asn, long serial, Period period) throws IOException {
    return RouterCertificates.issue(this, router, asn, serial, period);
  }

  /** An RFC 6488 signed object. */
  byte[] sign(
      String name,
      String type,
      byte[] content,
      long serial,
      Period period,
      ResourceExtension resources)
      throws IOException {
    KeyPair oneTime = oneTimeKeys.get();
    X509Certificate cert =
        builder(oneTime.getPublic(), serial, period, resources, false)
            .withSubjectInformationAccess(access(ID_AD_SIGNED_OBJECT, folder.resolve(name)))
            .generateCertificate();
    return new RpkiSignedObjectBuilder() {
      byte[] build() {
        return generateCms(
            cert, oneTime.getPrivate(), PROVIDER, new ASN1ObjectIdentifier(type), content);
      }
    }.build();
  }

  /** The objects together with their CRL and, last, their manifest. */
  Map<String, byte[]> point(
      Map<String, byte[]> objects,
      List<CaState.Revoked> revoked,
      long number,
      long serial,
      Period period)
      throws IOException {
    X509CrlBuilder crl =
        new X509CrlBuilder()
            .withSignatureProvider(PROVIDER)
            .withIssuerDN(name(key.getPublic()))
            .withAuthorityKeyIdentifier(key.getPublic())
            .withNumber(BigInteger.valueOf(number))
            .withValidityPeriod(period.validity());
    revoked.forEach(
        entry ->
            crl.addEntry(
                BigInteger.valueOf(entry.serial()), time(Instant.ofEpochSecond(entry.time()))));
    Map<String, byte[]> files = new LinkedHashMap<>(objects);
    files.put(CRL, crl.build(key.getPrivate()).getEncoded());
    files.put(
        MANIFEST,
        sign(
            MANIFEST,
            Contents.MANIFEST,
            Contents.manifest(number, period, files),
            serial,
            period,
            ResourceExtension.allInherited()));
    return files;
  }

  private X509CertificateBuilderHelper builder(
      PublicKey subject, long serial, Period period, ResourceExtension resources, boolean anchor)
      throws IOException {
    X509CertificateBuilderHelper builder =
        new X509CertificateBuilderHelper()
            .withSignatureProvider(PROVIDER)
            .withSigningKeyPair(key)
            .withIssuerDN(name(key.getPublic()))
            .withSubjectDN(name(subject))
            .withPublicKey(subject)
            .withSerial(BigInteger.valueOf(serial))
            .withValidityPeriod(period.validity())
            .withKeyUsage(KeyUsage.digitalSignature)
            .withPolicies(X509ResourceCertificate.POLICY_INFORMATION)
            .withResources(new IpResourceSet(resources.getResources()))
            .withInheritedResourceTypes(resources.getInheritedResourceTypes())
            .withAuthorityKeyIdentifier(!anchor);
    return anchor
        ? builder
        : builder
            .withCrlDistributionPoints(URI.create(folder.resolve(CRL).toString()))
            .withAuthorityInformationAccess(access(ID_CA_CA_ISSUERS, location));
  }

  private static byte[] encode(X509CertificateBuilderHelper builder) throws IOException {
    try {
      return builder.generateCertificate().getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IOException("cannot encode the certificate", e);
    }
  }

  private static X509CertificateInformationAccessDescriptor access(
      ASN1ObjectIdentifier method, Object uri) {
    return new X509CertificateInformationAccessDescriptor(method, URI.create(uri.toString()));
  }

  static X500Principal name(PublicKey key) {
    return new X500Principal("CN=" + HexFormat.of().formatHex(Cert.keyId(key)));
  }

  private static DateTime time(Instant instant) {
    return new DateTime(instant.toEpochMilli(), DateTimeZone.UTC);
  }
}
