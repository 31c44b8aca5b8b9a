package org.pathproof.routers.bird;

import java.util.Set;
import org.pathproof.model.Trait;
import org.pathproof.routers.driver.ByVersion;

/** What differs between the versions of BIRD. */
final class BirdVersions {
  static final Set<Trait> TRAITS =
      Set.of(
          Trait.READS_PATH_FEED,
          Trait.READS_ALL_CACHES,
          Trait.PREFERS_BGP_INPUT,
          Trait.TAGS_NEIGHBORS,
          Trait.COPY_WINS_BY_WEIGHT);

  static final ByVersion<Syntax> SYNTAX =
      new ByVersion<Syntax>()
          .from("2.0.0", Syntax.RPKI_PROTOCOL)
          .between("2.0.9", "3.0.0", Syntax.SETTLE_TIME)
          .from("2.14.0", Syntax.BMP_PROTOCOL)
          .from("2.14.0", Syntax.RETURN_TYPES)
          .between("2.17.0", "3.0.0", Syntax.AUTHENTICATION_METHOD)
          .from("3.0.0", Syntax.DIGEST_SETTLE_TIME)
          .from("3.1.0", Syntax.AUTHENTICATION_METHOD);

  enum Syntax {
    RPKI_PROTOCOL,
    BMP_PROTOCOL,
    /** {@code min settle time} in a table's block. */
    SETTLE_TIME,
    DIGEST_SETTLE_TIME,
    /** {@code function f() -> bool}. */
    RETURN_TYPES,
    /** {@code authentication md5} beside a password. */
    AUTHENTICATION_METHOD
  }

  private BirdVersions() {}
}
