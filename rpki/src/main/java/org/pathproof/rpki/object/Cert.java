package org.pathproof.rpki.object;

import static org.pathproof.rpki.object.BadObjectException.check;

import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.ripe.rpki.commons.crypto.rfc3779.ResourceExtension;
import net.ripe.rpki.commons.crypto.rfc3779.ResourceExtensionParser;
import net.ripe.rpki.commons.crypto.x509cert.X509CertificateInformationAccessDescriptor;
import net.ripe.rpki.commons.crypto.x509cert.X509CertificateParser;
import net.ripe.rpki.commons.crypto.x509cert.X509CertificateUtil;
import net.ripe.rpki.commons.crypto.x509cert.X509ResourceCertificateParser;
import net.ripe.rpki.commons.crypto.x509cert.X509RouterCertificateParser;
import net.ripe.rpki.commons.validation.ValidationResult;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.cert.bc.BcX509ExtensionUtils;
import org.pathproof.model.Bytes;

/** A resource certificate (RFC 6487) or router certificate (RFC 8209) of the right form. */
public record Cert(
    X509Certificate x509,
    ResourceExtension resources,
    Bytes keyId,
    Map<String, List<String>> access) {
  /** Basic constraints, key usage, policies, addresses and AS numbers. */
  private static final Set<String> MAY_BE_CRITICAL =
      Set.of("2.5.29.19", "2.5.29.15", "2.5.29.32", "1.3.6.1.5.5.7.1.7", "1.3.6.1.5.5.7.1.8");

  public static Cert decode(byte[] der) throws BadObjectException {
    return Decoding.guarded(
        () -> {
          X509Certificate x509 = X509CertificateParser.parseX509Certificate(der);
          check(x509 != null, "damaged: not a certificate");
          ValidationResult result = Decoding.newResult();
          if (X509CertificateUtil.isRouter(x509)) {
            new X509RouterCertificateParser().parse(result, der);
          } else {
            new X509ResourceCertificateParser().parse(result, der);
          }
          // Whether plain HTTP is allowed is decided when fetching.
          Decoding.requireSuccess(result, "cert.sia.rrdp.notify.uri.https");
          return of(x509);
        });
  }

  static Cert of(X509Certificate x509) throws BadObjectException {
    Set<String> critical = x509.getCriticalExtensionOIDs();
    check(
        critical != null && MAY_BE_CRITICAL.containsAll(critical),
        "the certificate's critical extensions are not those of RFC 6487");
    byte[] keyId = X509CertificateUtil.getSubjectKeyIdentifier(x509);
    check(
        Arrays.equals(keyId, keyId(x509.getPublicKey())),
        "the key identifier is not the key's hash");
    Map<String, List<String>> access = new HashMap<>();
    X509CertificateInformationAccessDescriptor[] descriptors =
        X509CertificateUtil.getSubjectInformationAccess(x509);
    if (descriptors != null) {
      for (X509CertificateInformationAccessDescriptor descriptor : descriptors) {
        access
            .computeIfAbsent(descriptor.getMethod().getId(), method -> new ArrayList<>())
            .add(descriptor.getLocation().toString());
      }
    }
    return new Cert(
        x509,
        new ResourceExtensionParser().parse(x509),
        Bytes.copyOf(keyId, 0, keyId.length),
        access);
  }

  public static byte[] keyId(PublicKey key) {
    return new BcX509ExtensionUtils()
        .createSubjectKeyIdentifier(SubjectPublicKeyInfo.getInstance(key.getEncoded()))
        .getKeyIdentifier();
  }

  public boolean isCa() {
    return x509.getBasicConstraints() >= 0;
  }

  public String describeResources() {
    return Stream.concat(
            resources.getResources().stream().map(Object::toString),
            resources.getInheritedResourceTypes().stream().map(type -> "inherited " + type))
        .collect(Collectors.joining(", "));
  }

  public Instant notBefore() {
    return x509.getNotBefore().toInstant();
  }

  public Instant notAfter() {
    return x509.getNotAfter().toInstant();
  }

  public RsyncUri repository() throws BadObjectException {
    return rsync(X509CertificateInformationAccessDescriptor.ID_AD_CA_REPOSITORY);
  }

  public RsyncUri manifest() throws BadObjectException {
    return rsync(X509CertificateInformationAccessDescriptor.ID_AD_RPKI_MANIFEST);
  }

  public Optional<URI> notification() {
    return location(X509CertificateInformationAccessDescriptor.ID_AD_RPKI_NOTIFY, "http")
        .map(URI::create);
  }

  private RsyncUri rsync(ASN1ObjectIdentifier method) throws BadObjectException {
    return RsyncUri.parse(
        location(method, "rsync:")
            .orElseThrow(
                () ->
                    new BadObjectException(
                        "a CA must name its repository and manifest by rsync URIs")));
  }

  private Optional<String> location(ASN1ObjectIdentifier method, String scheme) {
    return access.getOrDefault(method.getId(), List.of()).stream()
        .filter(uri -> uri.startsWith(scheme))
        .findFirst();
  }

  public void requireIssuedBy(Cert issuer) throws BadObjectException {
    check(
        x509.getIssuerX500Principal().equals(issuer.x509.getSubjectX500Principal()),
        "the certificate names another issuer");
    byte[] authority = Decoding.guarded(() -> X509CertificateUtil.getAuthorityKeyIdentifier(x509));
    check(
        authority == null ? equals(issuer) : Arrays.equals(authority, issuer.keyId.toArray()),
        "the certificate names another issuer's key");
    try {
      x509.verify(issuer.x509.getPublicKey());
    } catch (GeneralSecurityException e) {
      throw new BadObjectException("the certificate's signature is not its issuer's");
    }
  }
}
