package org.pathproof.rpki.rp;

import java.nio.file.AccessDeniedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.pathproof.model.Text;
import org.pathproof.rpki.object.Statement;

/** Collects what a run finds. */
final class Findings {
  private final List<Validation.Entry> entries = new ArrayList<>();
  private final List<String> problems = new ArrayList<>();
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
    if (problems.size() < Limits.PROBLEMS) {
      problems.add(shortened(place.toString()) + ": " + shortened(reason));
    } else {
      untold++;
    }
  }

  static String reason(Exception cause) {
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
    List<String> told = new ArrayList<>(problems);
    if (untold > 0) {
      told.add("and " + untold + " more problems");
    }
    return new Validation(entries, told, complete);
  }
}
