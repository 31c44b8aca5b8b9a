package org.pathproof.checks;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.learning.RoutingModel;
import org.pathproof.model.AsPath;
import org.pathproof.model.Aspa;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Prefix;

/** The rules of BGP and of the registries, which need no history. */
final class GeneralRules {
  private GeneralRules() {}

  /** Between two private ASes, such as in a data centre or a lab, nothing is a bogon. */
  static boolean isPrivateExchange(int[] hops, Sender sender) {
    return sender.localAs() != Sender.COLLECTOR
        && Bogons.isReserved(sender.localAs())
        && (hops.length == 0 || Bogons.isReserved(Integer.toUnsignedLong(hops[0])));
  }

  static @Nullable Anomaly bogonPrefix(Prefix prefix, long origin) {
    String objection = Bogons.objection(prefix);
    return objection == null
        ? null
        : new Anomaly(AlertKind.BOGON_PREFIX, Grade.HIGH, origin, objection);
  }

  /** The suspect is the AS that should have removed it. A neighbour's own may be private. */
  static @Nullable Anomaly bogonAs(int[] hops, Sender sender) {
    for (int i = 1; i < hops.length; i++) {
      long asn = Integer.toUnsignedLong(hops[i]);
      if (Bogons.isReserved(asn) && asn != sender.asn()) {
        return new Anomaly(
            AlertKind.BOGON_AS,
            Grade.MEDIUM,
            Integer.toUnsignedLong(hops[i - 1]),
            "AS" + asn + " is reserved, and not for use on the Internet");
      }
    }
    return null;
  }

  static @Nullable Anomaly loop(int[] hops) {
    int[] sorted = hops.clone();
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i] == sorted[i - 1]) {
        long asn = Integer.toUnsignedLong(sorted[i]);
        return new Anomaly(
            AlertKind.LOOP, Grade.MEDIUM, asn, "the path leaves AS" + asn + " and returns to it");
      }
    }
    return null;
  }

  static @Nullable Anomaly firstAs(AsPath path, Sender sender, RoutingModel model) {
    return sender.isInternal()
            || sender.role() == NeighborSettings.Role.ROUTE_SERVER
            || path.startsWith(sender.asn())
            || model.seeTransparent(sender.asn())
        ? null
        : new Anomaly(
            AlertKind.FIRST_AS,
            Grade.HIGH,
            sender.asn(),
            "the path does not start with the neighbour's AS" + sender.asn());
  }

  /** Only where an ASPA speaks against the path, not for its form. */
  static @Nullable Anomaly aspa(AsPath path, Sender sender, Map<Long, Aspa> aspas) {
    NeighborSettings.Role role = sender.role();
    if (role == null || sender.isInternal() || aspas.isEmpty()) {
      return null;
    }
    AspaResult result = AspaVerification.verify(path, sender.asn(), role, aspas);
    return result.suspect() == 0
        ? null
        : new Anomaly(AlertKind.ASPA, Grade.HIGH, result.suspect(), result.detail());
  }
}
