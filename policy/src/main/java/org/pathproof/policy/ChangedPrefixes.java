package org.pathproof.policy;

import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;

/** The prefixes whose verdicts are to be brought in line with their routes. */
final class ChangedPrefixes {
  private static final int BACKLOG_PER_TURN = 256;

  private final NavigableSet<Prefix> prompt = new TreeSet<>();

  /** Checked prefixes that something may have changed in bulk. They give way to all other work. */
  private final Set<Prefix> backlog = new LinkedHashSet<>();

  void add(Prefix prefix) {
    prompt.add(prefix);
  }

  void addToBacklog(Collection<Prefix> prefixes) {
    backlog.addAll(prefixes);
  }

  boolean hasBacklog() {
    return !backlog.isEmpty();
  }

  void admitSliceOfBacklog() {
    Iterator<Prefix> waiting = backlog.iterator();
    for (int i = 0; i < BACKLOG_PER_TURN && waiting.hasNext(); i++) {
      prompt.add(waiting.next());
      waiting.remove();
    }
  }

  void admit(Stream<Prefix> prefixes) {
    prefixes.filter(backlog::remove).forEach(prompt::add);
  }

  /** Covering prefixes come first. */
  @Nullable Prefix poll() {
    return prompt.pollFirst();
  }
}
