package org.pathproof.policy.feed;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;

/**
 * A change to a router's feed.
 *
 * @param replacement the whole feed, in place of the delta, where that would be too large to pace
 * @param affected the neighbours with a route that the router would now treat differently
 */
public record FeedUpdate(VrpDelta delta, @Nullable VrpSet replacement, Set<IpAddress> affected) {}
