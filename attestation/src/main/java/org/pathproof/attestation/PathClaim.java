package org.pathproof.attestation;

import org.pathproof.model.AsPath;

/**
 * What an AS vouches for about one path that it exports.
 *
 * @param path in its {@link #essence}
 * @param partial some AS before the signer did not vouch for it
 */
public record PathClaim(AsPath path, boolean partial) {
  /** Of one prefix. Further paths are not signed. */
  public static final int MOST_PER_PREFIX = 16;

  /** A path with more distinct hops is not signed. */
  public static final int MOST_ASES = 255;

  /**
   * A path without prepends and confederation segments, and with its sets in order. Prepending
   * differs between sessions, and claims nothing.
   */
  public static AsPath essence(AsPath path) {
    AsPath.Builder essence = new AsPath.Builder();
    long previous = -1;
    for (AsPath.Segment segment : path.segments()) {
      if (segment.type() == AsPath.SET) {
        essence.segment(AsPath.SET);
        segment.asns().stream().sorted().distinct().forEach(essence::add);
        previous = -1;
      } else if (segment.type() == AsPath.SEQUENCE) {
        essence.segment(AsPath.SEQUENCE);
        for (long asn : segment.asns()) {
          if (asn != previous) {
            essence.add(asn);
          }
          previous = asn;
        }
      }
    }
    AsPath result = essence.build();
    return result.equals(path) ? path : result;
  }
}
