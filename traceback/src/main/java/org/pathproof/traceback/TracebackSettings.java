package org.pathproof.traceback;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.traceback.collect.CollectorSettings;
import org.pathproof.traceback.wire.HmacKey;
import org.pathproof.traceback.wire.IcmpTypes;

/**
 * Which roles run, and how. A role that is null is off.
 *
 * @param logGroup the generator's NFLOG group; the relay and the collector take the next two
 */
public record TracebackSettings(
    long localAs,
    IcmpTypes types,
    int logGroup,
    @Nullable Generating generator,
    @Nullable Relaying relay,
    @Nullable CollectorSettings collector) {
  public static final int DEFAULT_ONE_IN = 20_000;
  public static final int DEFAULT_RATE = 200;
  public static final int DEFAULT_LOG_GROUP = 29_810;

  /** {@code rate} is the most messages a second, both copies counted. */
  public record Generating(
      int oneIn, int rate, String routerId, @Nullable HmacKey key, List<RelayAddress> relays) {}

  /** A relay that has our key. */
  public record RelayAddress(long asn, IpAddress address) {}

  /** {@code rate} is the most messages a second for each peer. */
  public record Relaying(int rate, Map<Long, List<HmacKey>> peers) {}
}
