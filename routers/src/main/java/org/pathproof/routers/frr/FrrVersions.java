package org.pathproof.routers.frr;

import org.pathproof.model.Trait;
import org.pathproof.routers.driver.ByVersion;

/** What differs between the versions of FRR. */
final class FrrVersions {
  static final ByVersion<Trait> TRAITS =
      new ByVersion<Trait>()
          .always(Trait.CAN_SPARE_UNFLAGGED_ROUTES)
          .always(Trait.AS_SET_IS_NOT_FOUND)
          .always(Trait.KEEPS_RESULTS_FROM_BEFORE_SYNC)
          .always(Trait.OVERFLOWS_ON_LARGE_DELTA)
          .always(Trait.HIDES_REJECTED_FROM_BGP)
          .always(Trait.BMP_OMITS_PATH_IDS)
          .always(Trait.BMP_KEEPS_DROPPED_LOOPS)
          .always(Trait.BMP_MISSES_ACCEPTED_ROUTES)
          // Its search for the routes under a changed record stops at the first empty node.
          .from("9.1.0", Trait.NEEDS_REFRESH)
          .before("10.7.0", Trait.BMP_ENCODES_AS_EXPORT);

  static final ByVersion<Syntax> SYNTAX =
      new ByVersion<Syntax>().from("10.1.0", Syntax.CACHE_NAMES_TRANSPORT);

  enum Syntax {
    /** {@code rpki cache tcp ADDRESS}. */
    CACHE_NAMES_TRANSPORT
  }

  private FrrVersions() {}
}
