package org.pathproof.model;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The providers of one AS, ascending. A customer with none lists AS 0 alone. */
public record Aspa(long customer, List<Long> providers) {
  public Aspa {
    providers = providers.stream().filter(asn -> asn != 0).distinct().sorted().toList();
    providers = providers.isEmpty() ? List.of(0L) : providers;
  }

  /** Several objects for one customer count as their union. */
  public Aspa merge(Aspa other) {
    return new Aspa(customer, Stream.concat(providers.stream(), other.providers.stream()).toList());
  }

  public boolean hasProvider(long asn) {
    return asn != 0 && Collections.binarySearch(providers, asn) >= 0;
  }
}
