package org.pathproof.bgp.mrt;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pathproof.bgp.BgpException;
import org.pathproof.bgp.TableDecoder;
import org.pathproof.bgp.Wire;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;

/** Reads TABLE_DUMP and TABLE_DUMP_V2 records. */
final class Tables {
  // Subtypes of version 2. Those with path ids are 6 above their plain forms.
  private static final int PEER_INDEX_TABLE = 1;
  private static final int IPV4_UNICAST = 2;
  private static final int IPV4_MULTICAST = 3;
  private static final int IPV6_UNICAST = 4;
  private static final int IPV6_MULTICAST = 5;
  private static final int GENERIC = 6;
  private static final int GEO_PEER_TABLE = 7;
  private static final int WITH_PATH_IDS = 6;

  /** The view and sequence numbers of version 1. */
  private static final int NUMBERS = 4;

  private record Indexed(Peer peer, long asn) {}

  private final Records records;
  private final Fields body;
  private final DumpListener listener;
  private final TableDecoder twoByteAs = new TableDecoder(false);
  private final TableDecoder fourByteAs = new TableDecoder(true);
  private final List<Indexed> peers = new ArrayList<>();
  private boolean lengthsAreShort;

  Tables(Records records, DumpListener listener) {
    this.records = records;
    this.body = records.body;
    this.listener = listener;
  }

  void readVersion1() throws BadRecord, IOException {
    Family family = Fields.family(records.subtype);
    mendLength(family);
    body.skip(NUMBERS);
    do {
      IpAddress address = body.address(family);
      Prefix prefix = Prefix.of(address, body.prefixLength(family));
      body.skip(5); // The status, and when the route was learned.
      Peer peer = Peer.global(body.address(family));
      entry(peer, body.u16(), List.of(new Nlri(prefix, 0)), twoByteAs);
    } while (body.at < body.end);
  }

  /**
   * Writers of 1999 and 2000 put many entries in a record, and left its numbers out of its length.
   */
  private void mendLength(Family family) throws IOException {
    int beforeAttributes = 2 * family.bytes() + 10;
    int at = NUMBERS;
    int entries = 0;
    while (at + beforeAttributes <= body.end) {
      at += beforeAttributes + Wire.u16(body.bytes, at + beforeAttributes - 2);
      entries++;
    }
    if (at == body.end + NUMBERS && (entries > 1 || lengthsAreShort)) {
      lengthsAreShort = records.extend(NUMBERS);
    }
  }

  void readVersion2() throws BadRecord {
    boolean pathIds = records.subtype > GEO_PEER_TABLE;
    if (records.subtype > GENERIC + WITH_PATH_IDS || records.subtype == 0) {
      throw new BadRecord("TABLE_DUMP_V2 records of subtype " + records.subtype + " are skipped");
    }
    int kind = pathIds ? records.subtype - WITH_PATH_IDS : records.subtype;
    if (kind == PEER_INDEX_TABLE) {
      readPeers();
    } else if (kind != IPV4_MULTICAST && kind != IPV6_MULTICAST && kind != GEO_PEER_TABLE) {
      body.skip(4); // The sequence number.
      Family family =
          switch (kind) {
            case IPV4_UNICAST -> Family.IPV4;
            case IPV6_UNICAST -> Family.IPV6;
            default -> Wire.unicastFamily(body.bytes, body.skip(2), body.skip(1));
          };
      if (family != null) {
        readEntries(family, pathIds, pathIds && kind == GENERIC);
      }
    }
  }

  private void readPeers() throws BadRecord {
    peers.clear();
    body.skip(4); // The collector's id.
    body.skip(body.u16()); // The view's name.
    for (int left = body.u16(); left > 0; left--) {
      int flags = body.u8();
      body.skip(4); // The peer's id.
      IpAddress address = body.address((flags & 1) == 0 ? Family.IPV4 : Family.IPV6);
      peers.add(new Indexed(Peer.global(address), body.asn((flags & 2) != 0)));
    }
  }

  /** RFC 8050, section 4.2: a generic record has its path id in the NLRI, not in the entries. */
  private void readEntries(Family family, boolean pathIds, boolean idInNlri) throws BadRecord {
    int sharedId = idInNlri ? body.i32() : 0;
    Prefix prefix = body.prefix(family);
    List<Nlri> shared = List.of(new Nlri(prefix, sharedId));
    for (int left = body.u16(); left > 0; left--) {
      int index = body.u16();
      body.skip(4); // When the route was learned.
      List<Nlri> route = pathIds && !idInNlri ? List.of(new Nlri(prefix, body.i32())) : shared;
      if (index < peers.size()) {
        entry(peers.get(index).peer(), peers.get(index).asn(), route, fourByteAs);
      } else {
        body.skip(body.u16());
        records.warn(
            "an entry names peer "
                + index
                + ", but the peer index table has "
                + peers.size()
                + " peers");
      }
    }
    if (body.at < body.end) {
      throw new BadRecord((body.end - body.at) + " bytes follow the last entry");
    }
  }

  private void entry(Peer peer, long peerAs, List<Nlri> route, TableDecoder decoder)
      throws BadRecord {
    int from = body.skip(body.u16());
    try {
      PathAttributes attributes = decoder.decode(body.bytes, from, body.at);
      listener.event(
          records.seconds * 1000,
          true,
          new RouteEvent.Announce(peer, peerAs, View.PRE, route, attributes));
    } catch (BgpException e) {
      records.warn("an entry is skipped: " + e.getMessage());
    }
  }
}
