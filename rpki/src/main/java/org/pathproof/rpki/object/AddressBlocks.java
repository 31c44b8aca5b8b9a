package org.pathproof.rpki.object;

import static org.pathproof.rpki.object.BadObjectException.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.ASN1BitString;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1EncodableVector;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** The {@code ipAddrBlocks} of ROAs and RPVs. */
public final class AddressBlocks {
  private static final int UNICAST = 1;

  private AddressBlocks() {}

  /** Sorted, with no duplicates and no needless maxLength. */
  public static ASN1Encodable encode(List<PrefixRange> ranges) {
    Map<Family, ASN1EncodableVector> families = new EnumMap<>(Family.class);
    ranges.stream()
        .distinct()
        .sorted(Comparator.comparing(PrefixRange::prefix).thenComparingInt(PrefixRange::maxLength))
        .forEachOrdered(
            range ->
                families
                    .computeIfAbsent(range.prefix().family(), family -> new ASN1EncodableVector())
                    .add(entry(range)));
    ASN1EncodableVector blocks = new ASN1EncodableVector();
    families.forEach(
        (family, entries) ->
            blocks.add(
                sequence(
                    new DEROctetString(new byte[] {0, (byte) (family == Family.IPV4 ? 1 : 2)}),
                    new DERSequence(entries))));
    return new DERSequence(blocks);
  }

  public static DERSequence sequence(ASN1Encodable... items) {
    return new DERSequence(items);
  }

  private static ASN1Encodable entry(PrefixRange range) {
    int length = range.prefix().length();
    DERBitString bits =
        new DERBitString(
            Arrays.copyOf(range.prefix().address().toBytes(), (length + 7) / 8), -length & 7);
    return range.maxLength() == length
        ? sequence(bits)
        : sequence(bits, new ASN1Integer(range.maxLength()));
  }

  static List<PrefixRange> decode(ASN1Encodable encoded) throws BadObjectException {
    List<PrefixRange> ranges = new ArrayList<>();
    for (ASN1Encodable item : fields(encoded, "ipAddrBlocks", 1, Integer.MAX_VALUE)) {
      ASN1Sequence block = fields(item, "an address family", 2, 2);
      Family family = family(ASN1OctetString.getInstance(block.getObjectAt(0)).getOctets());
      for (ASN1Encodable address :
          fields(block.getObjectAt(1), "addresses", 1, Integer.MAX_VALUE)) {
        ranges.add(range(family, fields(address, "an address", 1, 2)));
      }
    }
    return ranges;
  }

  private static Family family(byte[] code) throws BadObjectException {
    check(
        (code.length == 2 || (code.length == 3 && code[2] == UNICAST))
            && code[0] == 0
            && (code[1] == 1 || code[1] == 2),
        "an address family must be IPv4 or IPv6 unicast");
    return code[1] == 1 ? Family.IPV4 : Family.IPV6;
  }

  private static PrefixRange range(Family family, ASN1Sequence entry) throws BadObjectException {
    ASN1BitString bits = ASN1BitString.getInstance(entry.getObjectAt(0));
    byte[] bytes = bits.getBytes();
    int length = bytes.length * 8 - bits.getPadBits();
    check(length <= family.bits(), "a prefix is longer than an " + family + " address");
    return new PrefixRange(
        Prefix.of(IpAddress.of(Arrays.copyOf(bytes, family.bytes())), length),
        entry.size() == 1 ? length : ASN1Integer.getInstance(entry.getObjectAt(1)).intValueExact());
  }

  static ASN1Sequence fields(ASN1Encodable encoded, String name, int least, int most)
      throws BadObjectException {
    ASN1Sequence sequence = ASN1Sequence.getInstance(encoded);
    check(
        sequence.size() >= least && sequence.size() <= most,
        name + " cannot have " + sequence.size() + " elements");
    return sequence;
  }
}
