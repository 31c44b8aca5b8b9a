package org.pathproof.bgp;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;

/**
 * What an UPDATE says. Withdrawals apply before announcements.
 *
 * @param withdrawn includes the announced routes where the fault is treat-as-withdraw
 * @param announced one for the NLRI field and one for MP_REACH_NLRI, as their next hops differ
 * @param endOfRib the family, if this is its End-of-RIB marker
 * @param fault the gravest error that the message survived
 */
public record Update(
    List<Nlri> withdrawn,
    List<Announcement> announced,
    @Nullable Family endOfRib,
    @Nullable Fault fault) {
  /** Routes of one family that share their attributes. */
  public record Announcement(List<Nlri> routes, PathAttributes attributes) {}
}
