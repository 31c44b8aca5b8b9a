package org.pathproof.policy.feed;

import java.util.Set;
import org.pathproof.model.IpAddress;
import org.pathproof.model.VrpDelta;

/**
 * A change to a router's feed.
 *
 * @param affected the neighbours with a route that the router would now treat differently
 */
public record FeedUpdate(VrpDelta delta, Set<IpAddress> affected) {}
