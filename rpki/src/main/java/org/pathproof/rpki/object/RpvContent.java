package org.pathproof.rpki.object;

import static org.pathproof.rpki.object.BadObjectException.check;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.asn1.ASN1BitString;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DERBitString;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Rpv;
import org.pathproof.model.Text;

/** What a Route Prefix Validation object says. docs/reference/rpv.md specifies it. */
public record RpvContent(IpAddress validator, List<PrefixRange> prefixes) {
  public RpvContent {
    prefixes = List.copyOf(prefixes);
    if (prefixes.stream().noneMatch(range -> range.prefix().contains(validator))) {
      throw new IllegalArgumentException(
          "the validator " + validator + " must lie within one of the prefixes");
    }
  }

  public static RpvContent decode(byte[] der) throws BadObjectException {
    return Decoding.guarded(
        () -> {
          ASN1Sequence fields =
              AddressBlocks.fields(ASN1Primitive.fromByteArray(der), "an RPV", 2, 2);
          check(Arrays.equals(der, fields.getEncoded("DER")), "an RPV must be in DER");
          ASN1BitString bits = ASN1BitString.getInstance(fields.getObjectAt(0));
          byte[] address = bits.getBytes();
          check(
              bits.getPadBits() == 0 && (address.length == 4 || address.length == 16),
              "the validator must be a whole address of 32 or 128 bits");
          return new RpvContent(IpAddress.of(address), AddressBlocks.decode(fields.getObjectAt(1)));
        });
  }

  public byte[] encode() throws IOException {
    return AddressBlocks.sequence(
            new DERBitString(validator.toBytes()), AddressBlocks.encode(prefixes))
        .getEncoded();
  }

  public List<Rpv> entries() {
    return prefixes.stream().map(r -> new Rpv(r.prefix(), r.maxLength(), validator)).toList();
  }

  /** Returns the text if it is an object identifier. */
  public static String checkOid(String oid) {
    if (ASN1ObjectIdentifier.tryFromID(oid) == null) {
      throw new IllegalArgumentException(
          Text.quoted(oid) + " is not an object identifier; write it like 1.3.6.1.3.1");
    }
    return oid;
  }
}
