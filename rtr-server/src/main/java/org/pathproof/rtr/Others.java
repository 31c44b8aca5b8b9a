package org.pathproof.rtr;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.pathproof.model.Aspa;
import org.pathproof.model.Digest;
import org.pathproof.model.RouterKey;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The records other than prefixes: ASPAs by customer, and router keys. */
record Others(Map<Long, Aspa> aspas, Set<RouterKey> keys) {
  static final Others NONE = new Others(Map.of(), Set.of());
  private static final Logger LOG = LoggerFactory.getLogger(Others.class);

  /** A copy, without what routers would refuse. */
  static Others sendable(Collection<Aspa> aspas, Set<RouterKey> keys) {
    Map<Long, Aspa> byCustomer = new HashMap<>();
    for (Aspa aspa : aspas) {
      if (aspa.customer() != 0 && aspa.providers().size() <= Limits.ASPA_PROVIDERS) {
        byCustomer.put(aspa.customer(), aspa);
      }
    }
    Others others =
        new Others(byCustomer, keys.stream().filter(Others::fits).collect(Collectors.toSet()));
    int leftOut = aspas.size() + keys.size() - others.size();
    if (leftOut > 0) {
      LOG.warn(
          "{} ASPAs or router keys are not served: RTR needs a customer other than AS 0 with at"
              + " most {} providers, or a key of under 64 KiB with a 20-byte identifier",
          leftOut,
          Limits.ASPA_PROVIDERS);
    }
    return others;
  }

  private static boolean fits(RouterKey key) {
    return key.ski().toArray().length == Pdus.KEY_ID_LENGTH && Pdus.length(key) < Limits.PDU_BYTES;
  }

  int size() {
    return aspas.size() + keys.size();
  }

  long digest() {
    long sum = 0;
    for (Aspa aspa : aspas.values()) {
      sum += aspa.providers().stream().reduce(Digest.of(2, aspa.customer()), Digest::of);
    }
    for (RouterKey key : keys) {
      sum +=
          Digest.of(
              Digest.of(Digest.of(3, key.asn()), key.ski().hashCode()), key.publicKey().hashCode());
    }
    return sum;
  }

  List<RouterKey> keysNotIn(Others other) {
    return keys.stream()
        .filter(key -> !other.keys.contains(key))
        .sorted(
            Comparator.comparing((RouterKey key) -> key.ski().toArray(), Arrays::compareUnsigned)
                .thenComparingInt(Pdus::length)
                .thenComparing(key -> key.publicKey().toArray(), Arrays::compareUnsigned)
                .thenComparingLong(RouterKey::asn))
        .toList();
  }

  /** Those that are new, or replace one of the other's. */
  List<Aspa> aspasNotIn(Others other) {
    return aspas(aspa -> !aspa.equals(other.aspas.get(aspa.customer())));
  }

  List<Aspa> customersNotIn(Others other) {
    return aspas(aspa -> !other.aspas.containsKey(aspa.customer()));
  }

  private List<Aspa> aspas(Predicate<Aspa> wanted) {
    return aspas.values().stream()
        .filter(wanted)
        .sorted(Comparator.comparingLong(Aspa::customer))
        .toList();
  }
}
