package org.pathproof.rtr;

/**
 * Where a cache stood. One that starts from it with the same records spares its routers a full
 * sync.
 *
 * @param session the session id of version 0
 * @param digest stands for the records of that serial
 */
public record RtrPosition(int session, long serial, long digest) {}
