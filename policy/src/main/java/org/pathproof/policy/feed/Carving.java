package org.pathproof.policy.feed;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;

/** A real record, split into pieces that match all that it did except some single prefixes. */
final class Carving {
  final NavigableSet<Prefix> holes = new TreeSet<>();
  private final Vrp record;
  private List<Vrp> published;

  Carving(Vrp record) {
    this.record = record;
    this.published = List.of(record);
  }

  void publish(RecordLedger ledger) {
    List<Vrp> pieces = new ArrayList<>();
    split(record.prefix(), pieces);
    ledger.replace(published, pieces);
    published = pieces;
  }

  private void split(Prefix prefix, List<Vrp> pieces) {
    Prefix hole = holes.ceiling(prefix);
    if (hole == null || !prefix.contains(hole)) {
      pieces.add(new Vrp(prefix, record.maxLength(), record.asn()));
      return;
    }
    // AS 0 matches nothing, but keeps the hole covered, and so invalid rather than not found.
    pieces.add(Vrp.exact(prefix, hole.equals(prefix) ? 0 : record.asn()));
    if (prefix.length() < record.maxLength()) {
      split(prefix.half(false), pieces);
      split(prefix.half(true), pieces);
    }
  }
}
