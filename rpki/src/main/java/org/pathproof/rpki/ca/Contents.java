package org.pathproof.rpki.ca;

import static org.pathproof.rpki.object.AddressBlocks.sequence;

import java.io.IOException;
import java.math.BigInteger;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1EncodableVector;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERGeneralizedTime;
import org.bouncycastle.asn1.DERIA5String;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.pathproof.model.Aspa;
import org.pathproof.rpki.object.AddressBlocks;
import org.pathproof.rpki.object.PrefixRange;
import org.pathproof.rpki.object.Storage;

/** Encodes the contents of ROAs (RFC 9582), ASPAs and manifests (RFC 9286). */
final class Contents {
  static final String ROA = "1.2.840.113549.1.9.16.1.24";
  static final String MANIFEST = "1.2.840.113549.1.9.16.1.26";
  static final String ASPA = "1.2.840.113549.1.9.16.1.49";
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Contents() {}

  static byte[] roa(long asn, List<PrefixRange> prefixes) throws IOException {
    return sequence(new ASN1Integer(asn), AddressBlocks.encode(prefixes)).getEncoded();
  }

  static byte[] aspa(Aspa aspa) throws IOException {
    ASN1Encodable[] providers =
        aspa.providers().stream()
            .map(asn -> new ASN1Integer(BigInteger.valueOf(asn)))
            .toArray(ASN1Encodable[]::new);
    return sequence(
            new DERTaggedObject(true, 0, new ASN1Integer(1)),
            new ASN1Integer(aspa.customer()),
            sequence(providers))
        .getEncoded();
  }

  static byte[] manifest(long number, Signer.Period period, Map<String, byte[]> files)
      throws IOException {
    ASN1EncodableVector list = new ASN1EncodableVector();
    files.forEach(
        (name, content) ->
            list.add(
                sequence(
                    new DERIA5String(name), new DERBitString(Storage.sha256().digest(content)))));
    return sequence(
            new ASN1Integer(number),
            new DERGeneralizedTime(TIME.format(period.from())),
            new DERGeneralizedTime(TIME.format(period.until())),
            NISTObjectIdentifiers.id_sha256,
            new DERSequence(list))
        .getEncoded();
  }
}
