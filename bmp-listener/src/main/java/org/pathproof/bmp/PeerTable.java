package org.pathproof.bmp;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.NlriReader;
import org.pathproof.bgp.Open;
import org.pathproof.bgp.UpdateFormat;
import org.pathproof.model.Family;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Trait;
import org.pathproof.model.View;

/** The peers of one connection, and how the router encodes each one's routes. */
final class PeerTable {
  /** What is known of one peer. */
  static final class Entry {
    final WithdrawalWatch watch = new WithdrawalWatch();
    private final Negotiation negotiation = new Negotiation();
    private final Map<View, Encoding> encodings = new EnumMap<>(View.class);
  }

  /** A format, with the header fields and the revision of the table that it was made for. */
  private record Encoding(UpdateFormat format, boolean twoByteAs, long peerAs, int revision) {}

  private final BmpRouter router;
  private final Map<Peer, Entry> entries = new HashMap<>();
  private final Set<Long> sessionAsns = new HashSet<>();
  private Set<Trait> traits;
  private int revision;

  PeerTable(BmpRouter router) {
    this.router = router;
    this.traits = router.traits().apply(null);
  }

  void identify(String description) {
    Set<Trait> described = router.traits().apply(description);
    if (!traits.equals(described)) {
      traits = described;
      entries.values().forEach(entry -> entry.encodings.clear());
    }
  }

  /** Makes the entry if need be, since routes can come with no Peer Up. */
  Entry get(Peer peer) throws BmpException {
    Entry entry = entries.get(peer);
    if (entry == null) {
      if (entries.size() == Limits.PEERS) {
        throw BmpException.badConnection(
            "the router reports more than " + Limits.PEERS + " peers; monitor fewer");
      }
      entry = new Entry();
      entries.put(peer, entry);
    }
    return entry;
  }

  void up(Peer peer, @Nullable Open sent, @Nullable Open received) throws BmpException {
    Entry entry = get(peer);
    entry.negotiation.add(peer, sent, received);
    entry.encodings.clear();
    if (sent != null
        && sent.asn() != 0
        && sessionAsns.size() < Limits.PEERS
        && sessionAsns.add(sent.asn())) {
      revision++;
    }
  }

  void down(Peer peer) {
    entries.remove(peer);
  }

  UpdateFormat format(Entry entry, PeerHeader header) {
    View view = header.view();
    Encoding known = entry.encodings.get(view);
    if (known != null
        && known.twoByteAs() == header.twoByteAs()
        && known.peerAs() == header.peerAs()
        && known.revision() == revision) {
      return known.format();
    }
    Negotiation agreed = entry.negotiation;
    boolean asExport = traits.contains(Trait.BMP_ENCODES_AS_EXPORT);
    // The readers are kept, with what they have learned about path ids.
    UpdateFormat format =
        new UpdateFormat(
            !header.twoByteAs() && !(asExport && agreed.twoByteAs()),
            known == null ? reader(agreed, view, Family.IPV4) : known.format().ipv4(),
            known == null ? reader(agreed, view, Family.IPV6) : known.format().ipv6(),
            asExport ? withoutOwnAs(agreed, header) : UnaryOperator.identity());
    entry.encodings.put(view, new Encoding(format, header.twoByteAs(), header.peerAs(), revision));
    return format;
  }

  private NlriReader reader(Negotiation agreed, View view, Family family) {
    return switch (router.addPath()) {
      case ON -> NlriReader.fixed(family, true);
      case OFF -> NlriReader.fixed(family, false);

      case AUTO ->
          NlriReader.adaptive(
              family, !traits.contains(Trait.BMP_OMITS_PATH_IDS) && agreed.pathIds(view, family));
    };
  }

  private UnaryOperator<PathAttributes> withoutOwnAs(Negotiation agreed, PeerHeader header) {
    return switch (header.view()) {
      case PRE, POST ->
          PrependedAs.forNeighbor(header.peerAs(), agreed.localAs(router.asn()), router.asn());
      case LOC ->
          PrependedAs.forLocRib(sessionAsns, header.peerAs() == 0 ? router.asn() : header.peerAs());
      case OUT_PRE, OUT_POST -> UnaryOperator.identity();
    };
  }
}
