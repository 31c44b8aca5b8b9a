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
          .always(Trait.MARKS_TREATMENT)
          .always(Trait.COPY_WINS_BY_WEIGHT)
          .always(Trait.HIDES_REJECTED_FROM_BGP)
          .always(Trait.BMP_OMITS_PATH_IDS)
          .always(Trait.BMP_KEEPS_DROPPED_LOOPS)
          .before("9.1.0", Trait.RERUNS_UNDER_CHANGED_RECORD)
          // Its search for the routes under a changed record stops at the first empty node.
          .from("9.1.0", Trait.NEEDS_REFRESH)
          .from("9.1.0", Trait.NEEDS_IPV6_ON_SESSION_LINK)
          .before("10.0.3", Trait.OVERFLOWS_ON_LARGE_DELTA)
          .between("10.1.0", "10.1.2", Trait.OVERFLOWS_ON_LARGE_DELTA)
          .between("10.2.0", "10.2.1", Trait.OVERFLOWS_ON_LARGE_DELTA)
          .before("10.3.0", Trait.BMP_MISSES_ACCEPTED_ROUTES)
          .before("10.5.0", Trait.SKIPS_SELECTION_DURING_REFRESH)
          .before("10.7.0", Trait.BMP_ENCODES_AS_EXPORT);

  static final ByVersion<Syntax> SYNTAX =
      new ByVersion<Syntax>().from("10.1.0", Syntax.CACHE_NAMES_TRANSPORT);

  enum Syntax {
    /** {@code rpki cache tcp ADDRESS}. */
    CACHE_NAMES_TRANSPORT
  }

  private FrrVersions() {}
}
