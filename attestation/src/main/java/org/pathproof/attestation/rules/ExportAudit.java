package org.pathproof.attestation.rules;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.attestation.Ledger;
import org.pathproof.attestation.PathClaim;
import org.pathproof.model.AsPath;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.PrefixTrie;

/**
 * Holds the exports toward some receivers to the rules, and keeps their {@link Ledger}.
 *
 * <p>Imports and exports arrive over different connections, in any order. So an export is signed as
 * soon as it passes, but is a violation only when it has failed for a whole grace time. One that
 * was signed stays so meanwhile. Where the imports have been changing, and for a withdrawal, the
 * wait is doubled: a route that came and went between two looks may have been the cause.
 */
public final class ExportAudit {
  private static final int PREFIXES_PER_TURN = 256;

  /** Further violations are still not signed, but raise no alert. */
  private static final int MOST_STANDING = 10_000;

  /** Hears of violations. */
  public interface Listener {
    void raised(Violation violation);

    void cleared(Violation violation);
  }

  /** One session, and its path id. */
  public record Source(Peer peer, int pathId) {}

  private record Export(Source source, AsPath essence) {}

  private record Timer(long at, Prefix prefix) {}

  private static final class State {
    List<Export> exports = List.of();
    List<Violation> raised = List.of();
    int importDigest;
    long importsChangedAt;

    /** 0 unless an export fails. */
    long failingSince;

    long timerAt;

    /** The last export, if that has been withdrawn and the cause is yet to be looked for. */
    @Nullable AsPath withdrawn;

    long withdrawnAt;
  }

  private final Imports imports;
  private final AnnouncementRule rule;
  private final long graceMillis;
  private final Listener listener;
  private final Ledger ledger = new Ledger();
  private final Map<Prefix, State> states = new HashMap<>();
  private final Set<Prefix> dirty = new LinkedHashSet<>();
  private final Queue<Timer> timers = new PriorityQueue<>(Comparator.comparingLong(Timer::at));

  /** The exports that more-specifics justify, or could. */
  private final PrefixTrie<Prefix> aggregates = new PrefixTrie<>();

  private final Set<Prefix> aggregatesToReview = new HashSet<>();
  private final Set<Prefix> originated = new HashSet<>();
  private final Map<Peer, Long> sessionsSince = new HashMap<>();
  private boolean wasSettled;
  private long settledSince;
  private int standing;

  public ExportAudit(long localAs, Imports imports, Duration grace, Listener listener) {
    this.imports = imports;
    this.rule = new AnnouncementRule(localAs, imports);
    this.graceMillis = grace.toMillis();
    this.listener = listener;
  }

  public Ledger ledger() {
    return ledger;
  }

  public void announced(Source source, Prefix prefix, AsPath path, long now) {
    sessionsSince.putIfAbsent(source.peer(), now);
    State state = states.computeIfAbsent(prefix, key -> new State());
    Export export = new Export(source, PathClaim.essence(path));
    if (!state.exports.contains(export)) {
      state.exports =
          Stream.concat(
                  state.exports.stream().filter(other -> !other.source.equals(source)),
                  Stream.of(export))
              .toList();
      state.withdrawn = null;
      state.failingSince = 0;
      dirty.add(prefix);
    }
  }

  public void withdrawn(Source source, Prefix prefix, long now) {
    State state = states.get(prefix);
    Export gone =
        state == null
            ? null
            : state.exports.stream()
                .filter(export -> export.source.equals(source))
                .findFirst()
                .orElse(null);
    if (state == null || gone == null) {
      return;
    }
    state.exports = state.exports.stream().filter(export -> !export.source.equals(source)).toList();
    if (state.exports.isEmpty()) {
      state.withdrawn = gone.essence;
      state.withdrawnAt = now;
      timers.add(new Timer(now + 2 * graceMillis, prefix));
    }
    dirty.add(prefix);
  }

  /** The exports of these sessions are unknown from now on. That is no withdrawal. */
  public void sessionsEnded(Predicate<Peer> ended) {
    if (!sessionsSince.keySet().removeIf(ended)) {
      return;
    }
    // First, so that no receiver takes the missing claims for a refusal.
    ledger.setComplete(false);
    wasSettled = false;
    states.forEach(
        (prefix, state) -> {
          state.exports =
              state.exports.stream().filter(export -> !ended.test(export.source.peer())).toList();
          state.withdrawn = null;
          dirty.add(prefix);
        });
  }

  public void importsChanged(Prefix prefix, long now) {
    if (states.containsKey(prefix)) {
      dirty.add(prefix);
    }
    // A large aggregate takes long to judge, so it is not judged for every change under it.
    for (Prefix aggregate : aggregates.covering(prefix)) {
      if (aggregatesToReview.add(aggregate)) {
        timers.add(new Timer(now + graceMillis, aggregate));
      }
    }
  }

  public void roasChanged() {
    dirty.addAll(originated);
  }

  public boolean hasSessions() {
    return !sessionsSince.isEmpty();
  }

  /** Does a slice of the work. Returns when to call again, which should be within a second. */
  public long advance(long now) {
    boolean settled = imports.isSettled();
    if (settled && !wasSettled) {
      settledSince = now;
    }
    wasSettled = settled;
    while (!timers.isEmpty() && timers.element().at <= now) {
      dirty.add(timers.remove().prefix);
    }
    for (int i = 0; i < PREFIXES_PER_TURN && !dirty.isEmpty(); i++) {
      Prefix prefix = dirty.iterator().next();
      dirty.remove(prefix);
      review(prefix, now);
    }
    ledger.setComplete(
        isSure(now)
            && dirty.size() <= PREFIXES_PER_TURN
            && !sessionsSince.isEmpty()
            && sessionsSince.values().stream().allMatch(since -> now - since >= graceMillis));
    return !dirty.isEmpty() ? now : timers.isEmpty() ? Long.MAX_VALUE : timers.element().at;
  }

  private boolean isSure(long now) {
    return wasSettled && now - settledSince >= graceMillis;
  }

  private void review(Prefix prefix, long now) {
    State state = states.get(prefix);
    aggregatesToReview.remove(prefix);
    if (state == null) {
      return;
    }
    int digest = imports.digest(prefix);
    if (digest != state.importDigest || state.importsChangedAt == 0) {
      state.importDigest = digest;
      state.importsChangedAt = now;
    }
    if (state.exports.stream().anyMatch(export -> export.essence.length() == 1)) {
      originated.add(prefix);
    } else {
      originated.remove(prefix);
    }
    reviewAnnouncements(prefix, state, now);
    AsPath withdrawn = state.withdrawn;
    if (withdrawn != null && now - state.withdrawnAt >= 2 * graceMillis) {
      state.withdrawn = null;
      reviewWithdrawal(prefix, state, withdrawn, now);
    }
    if (state.exports.isEmpty() && state.withdrawn == null) {
      states.remove(prefix);
    }
  }

  private void reviewAnnouncements(Prefix prefix, State state, long now) {
    List<PathClaim> claims = new ArrayList<>(1);
    List<Violation> violations = new ArrayList<>(0);
    boolean aggregate = false;
    for (AsPath path : state.exports.stream().map(Export::essence).distinct().toList()) {
      Ruling ruling = rule.judge(prefix, path);
      if (ruling instanceof Ruling.Sign sign) {
        claims.add(new PathClaim(path, sign.partial()));
        aggregate |= sign.aggregate();
      } else if (ruling instanceof Ruling.Refuse refusal) {
        violations.add(
            new Violation(
                Violation.Rule.ANNOUNCEMENT,
                prefix,
                path,
                "our router exports it with the path " + path + ": " + refusal.reason()));
        aggregate = true;
      }
    }
    if (aggregate) {
      aggregates.put(prefix, prefix);
    } else {
      aggregates.remove(prefix);
    }

    if (violations.isEmpty()) {
      state.failingSince = 0;
    } else if (state.failingSince == 0
        || (!isSure(now) && now - state.failingSince >= graceMillis)) {
      state.failingSince = now;
    }
    long due =
        Math.min(
            Math.max(state.failingSince, state.importsChangedAt) + graceMillis,
            state.failingSince + 2 * graceMillis);
    if (!violations.isEmpty() && now < due) {
      if (state.timerAt <= now) {
        state.timerAt = due;
        timers.add(new Timer(due, prefix));
      }
      for (PathClaim earlier : ledger.get(prefix)) {
        if (violations.stream().anyMatch(violation -> violation.path().equals(earlier.path()))) {
          claims.add(earlier);
        }
      }
      violations.retainAll(state.raised);
    }
    ledger.put(
        prefix,
        claims.stream()
            .filter(claim -> fits(claim.path()))
            .limit(PathClaim.MOST_PER_PREFIX)
            .toList());
    report(state, violations);
  }

  private static boolean fits(AsPath path) {
    return path.segments().stream().mapToInt(segment -> segment.asns().size()).sum()
        <= PathClaim.MOST_ASES;
  }

  private void report(State state, List<Violation> violations) {
    List<Violation> before = state.raised;
    if (standing >= MOST_STANDING) {
      violations.retainAll(before);
    }
    state.raised = List.copyOf(violations);
    standing += violations.size() - before.size();
    before.stream().filter(old -> !violations.contains(old)).forEach(listener::cleared);
    violations.stream().filter(found -> !before.contains(found)).forEach(listener::raised);
  }

  /** The withdrawal rule. Our own prefix may always go; any other needs a change in what we had. */
  private void reviewWithdrawal(Prefix prefix, State state, AsPath path, long now) {
    if (isSure(now)
        && state.importsChangedAt < state.withdrawnAt - graceMillis
        && path.length() > 1
        && rule.judge(prefix, path) instanceof Ruling.Sign sign
        && !sign.aggregate()) {
      Violation violation =
          new Violation(
              Violation.Rule.WITHDRAWAL,
              prefix,
              path,
              "our router withdrew it, though nothing that it received for it had changed");
      listener.raised(violation);
      listener.cleared(violation);
    }
  }

  /** The number of standing violations. */
  public int violations() {
    return standing;
  }
}
