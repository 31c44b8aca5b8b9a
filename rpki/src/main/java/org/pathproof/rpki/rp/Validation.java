package org.pathproof.rpki.rp;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pathproof.model.Aspa;
import org.pathproof.model.RouterKey;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Rpv;
import org.pathproof.model.Vrp;

/** The outcome of one run. It knows how long each record lasts, so expiry needs no new run. */
public final class Validation {
  /** What one object says, until it or anything above it in the tree expires. */
  record Entry(
      Instant until, List<Vrp> vrps, List<Rpv> rpvs, List<Aspa> aspas, List<RouterKey> keys) {}

  private final List<Entry> entries;
  private final List<String> problems;
  private final boolean complete;
  private final RpkiData data;
  private final Set<Rpv> rpvs;
  private final Instant nextExpiry;

  Validation(List<Entry> entries, List<String> problems, boolean complete) {
    this.entries = List.copyOf(entries);
    this.problems = List.copyOf(problems);
    this.complete = complete;
    data = RpkiData.of(all(Entry::vrps), all(Entry::aspas), all(Entry::keys));
    rpvs = all(Entry::rpvs);
    nextExpiry =
        entries.stream().map(Entry::until).min(Comparator.naturalOrder()).orElse(Instant.MAX);
  }

  private <T> Set<T> all(Function<Entry, List<T>> kind) {
    return entries.stream().map(kind).flatMap(List::stream).collect(Collectors.toUnmodifiableSet());
  }

  /** What is left at a later time; this very instance if nothing has expired. */
  public Validation at(Instant now) {
    return now.isBefore(nextExpiry)
        ? this
        : new Validation(
            entries.stream().filter(entry -> now.isBefore(entry.until())).toList(),
            problems,
            complete);
  }

  public RpkiData data() {
    return data;
  }

  public Set<Rpv> rpvs() {
    return rpvs;
  }

  /** Bounded in number, and printable. */
  public List<String> problems() {
    return problems;
  }

  /** Whether every TAL gave a tree, fresh or cached. */
  public boolean complete() {
    return complete;
  }

  /** The earliest time at which a record expires; {@link Instant#MAX} if there is none. */
  public Instant nextExpiry() {
    return nextExpiry;
  }
}
