package org.pathproof.checks.alert;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;

/**
 * The alerts of one kind with one suspect, from the first until all have been gone for a while.
 *
 * @param grade the highest so far
 * @param changedAt when an alert last came or went
 * @param closedAt null while it is open
 * @param prefixes how many it has concerned
 * @param examples the first few of them
 * @param activeAlerts how many of its alerts stand now
 * @param detail that of its first alert of the highest grade, with the prefix
 */
public record Incident(
    long id,
    IncidentKind kind,
    long suspect,
    Grade grade,
    long openedAt,
    long changedAt,
    @Nullable Long closedAt,
    int prefixes,
    List<Prefix> examples,
    int activeAlerts,
    String detail) {

  /** One line, such as {@code possible hijack by AS64500 of 3 prefixes}. */
  public String title() {
    String what =
        switch (kind) {
          case HIJACK -> "possible hijack by";
          case LEAK -> "possible leak by";
          case FALSE_PATH -> "doubtful path through";
          case BOGON -> "bogon from";
          case EXPORT -> "improper export by our own";
          case TRACEBACK -> "traceback evidence against";
        };
    return what
        + " AS"
        + suspect
        + ": "
        + (prefixes == 1 ? examples.get(0) : prefixes + " prefixes");
  }
}
