package org.pathproof.rpki.rp;

import java.net.ConnectException;
import java.nio.file.AccessDeniedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.pathproof.model.Text;
import org.pathproof.rpki.object.Statement;

/** Collects what a run finds. */
final class Findings {
  private final List<Validation.Entry> entries = new ArrayList<>();

  /** Each is told by its {@code toString}, since an outage grows during the run. */
  private final List<Object> problems = new ArrayList<>();

  private final Map<String, Outage> outages = new HashMap<>();
  private long untold;

  /** {@code until} is when its issuer expires. */
  void add(Statement statement, Instant until) {
    entries.add(
        new Validation.Entry(
            Collections.min(List.of(until, statement.cert().notAfter())),
            statement.vrps(),
            statement.rpvs(),
            statement.aspas(),
            statement.routerKeys()));
  }

  void problem(Object place, Exception cause) {
    problem(place, reason(cause));
  }

  void problem(Object place, String reason) {
    tell(shortened(place.toString()) + ": " + shortened(reason));
  }

  void notFetched(String host, Object place, Exception cause) {
    outages
        .computeIfAbsent(
            host,
            key -> {
              Outage outage = new Outage(shortened(host));
              tell(outage);
              return outage;
            })
        .add(shortened(place.toString()), shortened(reason(cause)));
  }

  /** Files that the host did not give were found in the cache. */
  void bridged(String host, Instant until) {
    Outage outage = outages.get(host);
    if (outage != null) {
      outage.bridgedUntil(until);
    }
  }

  private void tell(Object problem) {
    if (problems.size() < Limits.PROBLEMS) {
      problems.add(problem);
    } else {
      untold++;
    }
  }

  static String reason(Exception cause) {
    if (cause instanceof ConnectException) {
      return "cannot connect: "
          + String.valueOf(cause.getMessage()).replaceFirst("^Connect to .* failed: ", "");
    }
    return cause instanceof AccessDeniedException
        ? cause.getMessage() + ": permission denied"
        : Objects.requireNonNullElse(cause.getMessage(), cause.toString());
  }

  private static String shortened(String text) {
    return Text.printable(
        text.length() > Limits.PROBLEM_CHARS
            ? text.substring(0, Limits.PROBLEM_CHARS) + "..."
            : text);
  }

  Validation finish(boolean complete) {
    List<String> told = new ArrayList<>(problems.stream().map(Object::toString).toList());
    if (untold > 0) {
      told.add("and " + untold + " more problems");
    }
    return new Validation(entries, told, complete);
  }
}
