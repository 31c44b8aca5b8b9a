package org.pathproof.traceback;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pathproof.model.TokenBucket;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.HmacKey;
import org.pathproof.traceback.wire.Leg;
import org.pathproof.traceback.wire.Message;
import org.pathproof.traceback.wire.Seen;
import org.pathproof.traceback.wire.Trace;

/** Which messages a relay passes on. A message names its one relay, which takes it once. */
final class RelayRules {
  private record Peer(List<HmacKey> keys, TokenBucket budget, Seen seen) {}

  private final long localAs;
  private final Map<Long, Peer> peers = new HashMap<>();

  RelayRules(long localAs, TracebackSettings.Relaying settings) {
    this.localAs = localAs;
    settings
        .peers()
        .forEach(
            (as, keys) ->
                peers.put(
                    as,
                    new Peer(
                        keys,
                        new TokenBucket(settings.rate(), settings.rate()),
                        new Seen(settings.rate()))));
  }

  Fate admit(Message message, Instant now) {
    Trace trace = message.trace();
    if (message.leg() != Leg.TO_RELAY || trace.relayAs() != localAs) {
      return Fate.NOT_OURS;
    }
    Peer peer = peers.get(trace.sender());
    if (peer == null || !message.isSignedByAny(peer.keys)) {
      return Fate.REFUSED;
    }
    if (!trace.isFresh(now)) {
      return Fate.STALE;
    }
    // Before the budget, so that replays cannot use it up.
    long fingerprint = message.fingerprint();
    if (peer.seen.contains(fingerprint)) {
      return Fate.DUPLICATE;
    }
    return peer.budget.tryTake(1, now) && peer.seen.add(fingerprint, now)
        ? Fate.ACCEPTED
        : Fate.OVER_LIMIT;
  }
}
