package org.pathproof.bgp.speaker;

import org.jspecify.annotations.Nullable;

/**
 * A session at one moment.
 *
 * @param state idle, connect, active, opensent, openconfirm or established
 * @param advertised the routes that the peer has been sent and should now hold
 * @param queued the changes not yet written to the socket; 0 while the session is down
 * @param addPath whether the peer sends path ids in every negotiated family
 * @param updatesSent UPDATE messages over all connections, End-of-RIB included
 * @param lastError the latest error, which stays after the session has recovered
 */
public record SessionStatus(
    String state,
    int advertised,
    int queued,
    boolean addPath,
    long updatesSent,
    long updatesReceived,
    @Nullable String lastError) {}
