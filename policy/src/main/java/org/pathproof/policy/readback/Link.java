package org.pathproof.policy.readback;

/**
 * How far the router has taken what it was sent.
 *
 * @param inSync it is connected to its feed, and has fetched it
 * @param clients the connections to that feed, of which only one is the router's
 * @param delivered the number of updates to the feed that all of them have been sent
 * @param steering some steered routes have not been sent yet
 */
public record Link(boolean inSync, int clients, long delivered, boolean steering) {}
