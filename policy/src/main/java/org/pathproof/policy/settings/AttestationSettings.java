package org.pathproof.policy.settings;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.pathproof.attestation.Vouchers;
import org.pathproof.model.IpAddress;

/**
 * A router's part in route attestation.
 *
 * @param grace how long one feed may lag behind another
 * @param expectsRpki no export is judged before there are VRPs
 */
public record AttestationSettings(
    Duration grace, boolean expectsRpki, List<Export> exports, List<Fetch> fetches) {
  public static final AttestationSettings OFF =
      new AttestationSettings(Duration.ZERO, false, List.of(), List.of());

  /** What some ASes are sent. It is read from BMP, or from a session of its own. */
  public record Export(List<Long> to, boolean overBmp) {}

  /** What a neighbour's agent vouches for, on these sessions or else on all with its AS. */
  public record Fetch(long asn, Set<IpAddress> neighbors, Vouchers vouchers) {}
}
