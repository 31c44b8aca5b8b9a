package org.pathproof.rpki.rp;

import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** All that could not be fetched from one host in a run, which is told as one problem. */
final class Outage {
  private static final int CAUSES_TOLD = 3;

  private final String host;
  private final Map<String, String> firstPlaceByCause = new LinkedHashMap<>();
  private int otherPlaces;
  private Instant lastGoodUntil = Instant.MAX;

  Outage(String host) {
    this.host = host;
  }

  void add(String place, String cause) {
    if (firstPlaceByCause.size() == CAUSES_TOLD
        || firstPlaceByCause.putIfAbsent(cause, place) != null) {
      otherPlaces++;
    }
  }

  void bridgedUntil(Instant expiry) {
    lastGoodUntil = Collections.min(List.of(lastGoodUntil, expiry));
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner("; ", host + ": not fetched: ", "");
    firstPlaceByCause.forEach((cause, place) -> text.add(place + ": " + cause));
    if (otherPlaces > 0) {
      text.add("and " + otherPlaces + " more there");
    }
    if (!lastGoodUntil.equals(Instant.MAX)) {
      text.add("using the last good copy, which lasts until " + lastGoodUntil);
    }
    return text.toString();
  }
}
