package org.pathproof.rpki.rp;

import java.nio.file.AccessDeniedException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.pathproof.model.Aspa;
import org.pathproof.model.RouterKey;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Rpv;
import org.pathproof.model.Text;
import org.pathproof.model.Vrp;
import org.pathproof.rpki.object.Statement;

/** Collects what a run finds. */
final class Findings {
  private final Set<Vrp> vrps = new HashSet<>();
  private final Set<Rpv> rpvs = new HashSet<>();
  private final Set<Aspa> aspas = new HashSet<>();
  private final Set<RouterKey> routerKeys = new HashSet<>();
  private final List<String> problems = new ArrayList<>();
  private long untold;
  private Instant nextExpiry = Instant.MAX;

  void add(Statement statement) {
    vrps.addAll(statement.vrps());
    rpvs.addAll(statement.rpvs());
    aspas.addAll(statement.aspas());
    routerKeys.addAll(statement.routerKeys());
    expires(statement.cert().notAfter());
  }

  void expires(Instant time) {
    if (time.isBefore(nextExpiry)) {
      nextExpiry = time;
    }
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
    return new Validation(RpkiData.of(vrps, aspas, routerKeys), rpvs, told, complete, nextExpiry);
  }
}
