package org.pathproof.traceback.collect;

import java.util.List;
import java.util.stream.Collectors;
import org.pathproof.model.Prefix;

/**
 * Something that the messages say is wrong with the way to one of our prefixes.
 *
 * @param silent the ASes that never report; empty for the other kinds
 * @param path the first that showed it
 */
public record Finding(
    Kind kind,
    Prefix prefix,
    long suspect,
    List<Long> silent,
    boolean authenticated,
    List<Long> path,
    String detail) {
  /** The first two are Algorithm 1's emergency, the others its warnings. */
  public enum Kind {
    FALSE_ORIGIN,
    LAST_HOP,
    INCONSISTENT,
    SILENT
  }

  static String names(List<Long> ases, String separator) {
    return ases.stream().map(as -> "AS" + as).collect(Collectors.joining(separator));
  }
}
