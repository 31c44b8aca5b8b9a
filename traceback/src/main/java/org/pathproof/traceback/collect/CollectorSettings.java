package org.pathproof.traceback.collect;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pathproof.model.Prefix;
import org.pathproof.traceback.wire.HmacKey;

/**
 * What the collector knows beforehand.
 *
 * @param prefixes ours, as they are announced
 * @param neighbors ASes next to ours, besides those that the router has sessions with
 * @param origins other ASes that may originate the prefixes
 * @param participants the ASes that take part, each with the inverse of its sampling probability
 * @param keys an AS that is listed here must sign its messages
 * @param window how long a flow is followed, and how long a finding outlasts its evidence
 */
public record CollectorSettings(
    List<Prefix> prefixes,
    Set<Long> neighbors,
    Set<Long> origins,
    Map<Long, Long> participants,
    Map<Long, List<HmacKey>> keys,
    Duration window) {}
