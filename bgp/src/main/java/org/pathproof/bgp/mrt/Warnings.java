package org.pathproof.bgp.mrt;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells the first few problems of each kind, and counts the rest. */
final class Warnings {
  private static final Pattern PARTICULARS = Pattern.compile("'.*'|\\d+");
  private static final String OTHER_KINDS = "";

  private static final class Kind {
    long count;
    String last = "";
  }

  private final DumpListener listener;
  private final Map<String, Kind> kinds = new LinkedHashMap<>();

  Warnings(DumpListener listener) {
    this.listener = listener;
  }

  void add(String place, String problem) {
    String key = PARTICULARS.matcher(problem).replaceAll("");
    boolean hasRoom = kinds.size() < Limits.KINDS_OF_WARNING || kinds.containsKey(key);
    Kind kind = kinds.computeIfAbsent(hasRoom ? key : OTHER_KINDS, unused -> new Kind());
    kind.last = place + ": " + problem;
    if (++kind.count <= Limits.WARNINGS_OF_A_KIND) {
      listener.warning(kind.last);
    }
  }

  void finish() {
    for (Kind kind : kinds.values()) {
      if (kind.count > Limits.WARNINGS_OF_A_KIND) {
        listener.warning(kind.last + " (the last of " + kind.count + " like it)");
      }
    }
  }
}
