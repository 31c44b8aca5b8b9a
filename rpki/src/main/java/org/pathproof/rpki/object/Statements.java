package org.pathproof.rpki.object;

import static org.pathproof.rpki.object.BadObjectException.check;

import java.io.IOException;
import java.io.InputStream;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import net.ripe.ipresource.Asn;
import net.ripe.ipresource.ImmutableResourceSet;
import net.ripe.ipresource.IpResource;
import net.ripe.rpki.commons.crypto.cms.RpkiSignedObjectParser;
import net.ripe.rpki.commons.crypto.cms.aspa.AspaCms;
import net.ripe.rpki.commons.crypto.cms.aspa.AspaCmsParser;
import net.ripe.rpki.commons.crypto.cms.roa.RoaCms;
import net.ripe.rpki.commons.crypto.cms.roa.RoaCmsParser;
import net.ripe.rpki.commons.crypto.x509cert.X509CertificateUtil;
import net.ripe.rpki.commons.crypto.x509cert.X509ResourceCertificate;
import net.ripe.rpki.commons.validation.ValidationResult;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.pathproof.model.Aspa;
import org.pathproof.model.Bytes;
import org.pathproof.model.RouterKey;
import org.pathproof.model.Text;
import org.pathproof.model.Vrp;

/** Decodes the objects at the leaves of the tree. */
public final class Statements {
  private static final int MAX_ROUTER_ASNS = 10_000;
  public static final int MAX_PROVIDERS = 10_000;

  private Statements() {}

  /** Goes by the file's extension. Empty for other kinds of file. */
  public static Optional<Statement> decode(String name, byte[] der, String rpvOid)
      throws BadObjectException {
    return Decoding.guarded(
        () ->
            switch (name.substring(name.lastIndexOf('.') + 1)) {
              case "roa" -> Optional.of(roa(der));
              case "rpv" -> Optional.of(rpv(der, rpvOid));
              case "asa" -> Optional.of(aspa(der));
              default -> Optional.empty();
            });
  }

  private static Statement roa(byte[] der) throws BadObjectException {
    RoaCmsParser parser = new RoaCmsParser();
    parse(parser, der);
    RoaCms roa = parser.getRoaCms();
    long asn = roa.getAsn().longValue();
    List<PrefixRange> ranges =
        roa.getPrefixes().stream()
            .map(
                p ->
                    new PrefixRange(
                        Resources.toPrefix(p.getPrefix()), p.getEffectiveMaximumLength()))
            .toList();
    return new Statement(
        holder(roa.getCertificate(), PrefixRange.resources(ranges)),
        ranges.stream().map(r -> new Vrp(r.prefix(), r.maxLength(), asn)).toList(),
        List.of(),
        List.of(),
        List.of());
  }

  private static Statement rpv(byte[] der, String oid) throws BadObjectException {
    RawParser parser = new RawParser();
    parse(parser, der);
    check(
        parser.type().equals(oid),
        "the content type is " + Text.quoted(parser.type()) + ", not the RPV type " + oid);
    RpvContent content = RpvContent.decode(parser.content);
    Cert cert = holder(parser.signer(), PrefixRange.resources(content.prefixes()));
    return new Statement(cert, List.of(), content.entries(), List.of(), List.of());
  }

  private static Statement aspa(byte[] der) throws BadObjectException {
    AspaCmsParser parser = new AspaCmsParser();
    parse(parser, der);
    AspaCms cms = parser.getAspa();
    check(
        cms.getProviderASSet().size() <= MAX_PROVIDERS,
        "more than the limit of " + MAX_PROVIDERS + " providers");
    Aspa aspa =
        new Aspa(
            cms.getCustomerAsn().longValue(),
            cms.getProviderASSet().stream().map(Asn::longValue).toList());
    Cert cert = holder(cms.getCertificate(), ImmutableResourceSet.of(cms.getCustomerAsn()));
    return new Statement(cert, List.of(), List.of(), List.of(aspa), List.of());
  }

  public static Statement router(Cert cert) throws BadObjectException {
    return Decoding.guarded(
        () -> {
          check(
              X509CertificateUtil.isRouter(cert.x509()),
              "neither a CA's nor a router's certificate");
          check(
              !cert.resources().isResourceSetInherited(),
              "a router certificate may not inherit resources");
          check(isRouterKey(cert.x509().getPublicKey()), "a router's key must be ECDSA P-256");
          byte[] encoded = cert.x509().getPublicKey().getEncoded();
          Bytes key = Bytes.copyOf(encoded, 0, encoded.length);
          List<RouterKey> keys = new ArrayList<>();
          for (IpResource range : cert.resources().getResources()) {
            long first = range.getStart().getValue().longValueExact();
            long last = range.getEnd().getValue().longValueExact();
            check(
                keys.size() + last - first < MAX_ROUTER_ASNS,
                "more than the limit of " + MAX_ROUTER_ASNS + " AS numbers for a router");
            LongStream.rangeClosed(first, last)
                .forEach(asn -> keys.add(new RouterKey(asn, cert.keyId(), key)));
          }
          return new Statement(cert, List.of(), List.of(), List.of(), keys);
        });
  }

  public static boolean isRouterKey(PublicKey key) {
    return key instanceof ECPublicKey
        && SECObjectIdentifiers.secp256r1.equals(
            SubjectPublicKeyInfo.getInstance(key.getEncoded()).getAlgorithm().getParameters());
  }

  private static void parse(RpkiSignedObjectParser parser, byte[] der) throws BadObjectException {
    ValidationResult result = Decoding.newResult();
    parser.parse(result, der);
    Decoding.requireSuccess(result);
  }

  private static Cert holder(X509ResourceCertificate signer, ImmutableResourceSet claimed)
      throws BadObjectException {
    check(!signer.isResourceSetInherited(), "the object's certificate may not inherit resources");
    Resources.requireWithin(claimed, signer.resources(), "its certificate");
    return Cert.of(signer.getCertificate());
  }

  /** Checks the RFC 6488 wrapper, and keeps the content as it is. */
  private static final class RawParser extends RpkiSignedObjectParser {
    byte[] content = new byte[0];

    @Override
    public void decodeRawContent(InputStream in) throws IOException {
      content = in.readAllBytes();
    }

    String type() {
      return getContentType().getId();
    }

    X509ResourceCertificate signer() {
      return getCertificate();
    }
  }
}
