package org.pathproof.checks.alert;

import org.pathproof.model.AsPath;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;

/** An anomaly of one path. {@code enforced}: it makes the path invalid. */
public record Alert(
    Prefix prefix,
    Peer peer,
    long peerAs,
    int pathId,
    AsPath asPath,
    Anomaly anomaly,
    boolean enforced) {}
