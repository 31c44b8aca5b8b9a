package org.pathproof.policy.feed;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.Trait;
import org.pathproof.model.VrpChange;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.steer.Choice;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.Verdicts;

/** Turns verdicts into the RTR records of one router, in the form that the router can act on. */
public interface Feed {
  static Feed of(PolicySettings settings, RouteTable table, Verdicts verdicts) {
    return settings.has(Trait.READS_PATH_FEED)
        ? new PathFeed(settings, table, verdicts)
        : new OriginChannel(settings, table, verdicts);
  }

  /** What a router concludes for a route; {@code why} if that is not the route's own verdict. */
  record Told(String state, @Nullable String why) {}

  /** Whether a change to a route without a check can matter. Null attributes are a removal. */
  boolean watches(Prefix prefix, @Nullable PathAttributes attributes);

  void routesChanged(Prefix prefix);

  void verdictsChanged(Prefix prefix);

  default void choiceChanged(Prefix prefix, @Nullable Choice choice) {}

  /**
   * Takes the real RPKI's records. The caller also reports the checked prefixes that this concerns.
   */
  default void setReal(VrpChange change) {}

  /** The caller also reports every checked prefix as changed. */
  void setPaused(boolean paused);

  /**
   * Works through the changes. Returns null if the router need hear nothing yet; ask again within a
   * second.
   */
  @Nullable FeedUpdate takeUpdate(long now);

  /** The prefixes whose records have been worked out anew, since the last call. */
  List<Prefix> takeTouched();

  /** Every record, changes not yet taken included. */
  VrpSet all();

  /** The caller then reports every route as changed. */
  void reconfigure(PolicySettings settings);

  /**
   * Makes a change at a prefix that alters no treatment, so that the router looks at its routes
   * again.
   */
  default void touch(Prefix prefix, long now) {}

  /**
   * Without a connection for its routes, the agent cannot give new ones the records that they need.
   * The caller also reports every checked prefix as changed.
   */
  default void setBlind(boolean blind) {}

  /** Has the router read this backup's feed in place of the primary's, if it has both. */
  default void setTakenOver(boolean takenOver) {}

  Told told(Route route);

  Treatment treatment(Route route);

  /** Whether changes are being kept from a busy router. */
  default boolean isHoldingBack() {
    return false;
  }
}
