package org.pathproof.policy;

import org.pathproof.model.Attestation;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RpkiData;
import org.pathproof.policy.table.Route;

/**
 * Evidence about routes that comes from outside the policy, yet must follow its table. All calls
 * come on the policy's thread.
 */
public interface Witness {
  Witness NONE = new Witness() {};

  /** Hears each of the router's events, just before the table does. */
  default void saw(RouteEvent event, long now) {}

  /** The routes of a prefix have changed, in any view. It may only take note. */
  default void routesChanged(Prefix prefix, long now) {}

  /** Routes have vanished or turned stale in bulk. */
  default void manyChanged() {}

  default void rpkiChanged(RpkiData data) {}

  /** May call {@link RouterPolicy#attestationChanged}. Returns when to call again. */
  default long advance(long now) {
    return Long.MAX_VALUE;
  }

  default Attestation attestation(Route route) {
    return Attestation.NOT_OFFERED;
  }
}
