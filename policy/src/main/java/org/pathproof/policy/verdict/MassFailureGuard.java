package org.pathproof.policy.verdict;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.policy.settings.VerdictSettings;

/**
 * Stands between a prefix that fails on every path and its verdict.
 *
 * <p>Rechecks are spread over minutes, so a guard that waited for most prefixes to fail would have
 * let half of them go already. Instead the first such failure makes it probe a random sample of the
 * others at once. A healthy sample clears the suspects. Otherwise it probes them all and counts: if
 * most fail it trips, and holds the suspects as they are until a later survey is healthy.
 */
final class MassFailureGuard {
  private static final int SAMPLE = 32;
  private static final long PAUSE_MILLIS = 500;
  private static final long PAUSE_WHILE_TRIPPED_MILLIS = 5_000;

  private final Collection<CheckedPrefix> checked;
  private final ProbeSchedule schedule;
  private VerdictSettings settings;
  private final RandomGenerator random;
  private final Consumer<@Nullable String> alarmChanged;
  private final Set<CheckedPrefix> suspects = new LinkedHashSet<>();

  /** Only prefixes that failed before a survey began can be cleared by it. */
  private List<CheckedPrefix> underReview = List.of();

  private @Nullable ProbeRound round;
  private boolean sampling;
  private long nextRoundAt;
  private @Nullable String alarm;

  MassFailureGuard(
      Collection<CheckedPrefix> checked,
      ProbeSchedule schedule,
      VerdictSettings settings,
      RandomGenerator random,
      Consumer<@Nullable String> alarmChanged) {
    this.checked = checked;
    this.schedule = schedule;
    this.settings = settings;
    this.random = random;
    this.alarmChanged = alarmChanged;
  }

  void reconfigure(VerdictSettings changed) {
    settings = changed;
  }

  /** Whether there are enough checked prefixes for the guard to trip at all. */
  boolean isArmed() {
    return checked.size() > settings.guardPrefixes();
  }

  void setSuspect(CheckedPrefix prefix, boolean suspect) {
    if (suspect) {
      suspects.add(prefix);
    } else {
      suspects.remove(prefix);
    }
  }

  boolean holds(CheckedPrefix prefix) {
    return alarm != null && suspects.contains(prefix);
  }

  @Nullable String alarm() {
    return alarm;
  }

  void observe(CheckedPrefix prefix) {
    if (round != null) {
      round.observe(prefix);
    }
  }

  /**
   * Moves the survey on, hands over the prefixes that it clears, and returns when to call again.
   */
  long advance(long now, Consumer<CheckedPrefix> cleared) {
    if (suspects.isEmpty()) {
      round = null;
      setAlarm(null);
      return Long.MAX_VALUE;
    }
    if (round == null && now >= nextRoundAt) {
      underReview = List.copyOf(suspects);
      begin(true, now, cleared);
    } else if (round != null) {
      conclude(round, now, cleared);
    }
    return round == null && !suspects.isEmpty() ? nextRoundAt : Long.MAX_VALUE;
  }

  private void begin(boolean sample, long now, Consumer<CheckedPrefix> cleared) {
    List<CheckedPrefix> population =
        checked.stream()
            .filter(CheckedPrefix::isExpectedToWork)
            .collect(Collectors.toCollection(ArrayList::new));
    if (population.size() <= settings.guardPrefixes()) {
      clear(now, cleared);
      return;
    }
    sampling = sample && population.size() > SAMPLE;
    for (int i = 0; sampling && i < SAMPLE; i++) {
      Collections.swap(population, i, random.nextInt(i, population.size()));
    }
    round = new ProbeRound(sampling ? population.subList(0, SAMPLE) : population, schedule);
  }

  private void conclude(ProbeRound current, long now, Consumer<CheckedPrefix> cleared) {
    int counted = current.working + current.failing + current.waiting();
    boolean mostFail = 2 * current.failing > counted;
    if (sampling) {
      if (4 * current.working >= 3 * current.size) {
        clear(now, cleared);
      } else if (mostFail && alarm != null) {
        pauseTripped(now);
      } else if (mostFail || current.waiting() == 0) {
        begin(false, now, cleared);
      }
    } else if (mostFail && current.failing > settings.guardPrefixes()) {
      setAlarm(
          "mass failure: most of the "
              + counted
              + " checked prefixes fail on every path at once, so the fault is probably here and"
              + " their verdicts are left as they were; check this host's firewall, its probe"
              + " source addresses and probe.trust");
      pauseTripped(now);
    } else if (2 * current.working >= counted || current.waiting() == 0) {
      clear(now, cleared);
    }
  }

  private void pauseTripped(long now) {
    round = null;
    nextRoundAt = now + Math.min(PAUSE_WHILE_TRIPPED_MILLIS, settings.recheck().toMillis());
  }

  private void clear(long now, Consumer<CheckedPrefix> cleared) {
    round = null;
    nextRoundAt = now + PAUSE_MILLIS;
    setAlarm(null);

    for (CheckedPrefix prefix : underReview) {
      if (suspects.remove(prefix)) {

        cleared.accept(prefix);
      }
    }
    underReview = List.of();
  }

  private void setAlarm(@Nullable String text) {
    boolean changed = (alarm == null) != (text == null);
    alarm = text;
    if (changed) {
      alarmChanged.accept(text);
    }
  }
}
