package org.pathproof.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.policy.history.Snapshot.Occasion.CHANGE;
import static org.pathproof.policy.history.Snapshot.Occasion.LAST;

import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pathproof.checks.alert.Grade;

class PruningTest extends JournalFixture {
  @Test
  void whatIsOldGoesUnlessItStillHolds() throws IOException {
    start();
    snapshot(numbered(0), START, CHANGE);
    stop();
    now.addAndGet(MINUTE);
    start();
    // More than one step's worth, that all stay.
    IntStream.range(100, 2_600).forEach(i -> snapshot(numbered(i), START + MINUTE, CHANGE));
    snapshot(PREFIX, START + MINUTE, CHANGE);
    snapshot(PREFIX, START + 2 * MINUTE, CHANGE);
    snapshot(numbered(1), START + MINUTE, CHANGE);
    snapshot(numbered(1), START + 2 * MINUTE, LAST);
    snapshot(PREFIX, START + 20 * DAY, CHANGE);
    incident(1, PREFIX, Grade.HIGH, null);
    incident(2, PREFIX, Grade.HIGH, START + 20 * DAY);
    incident(3, PREFIX, Grade.HIGH, START + DAY);
    eventually(() -> assertThat(minutes(PREFIX)).hasSize(3));

    now.set(START + 100 * DAY);
    eventually(() -> assertThat(incidents(ALL)).containsExactly("1", "2"));
    assertThat(minutes(PREFIX)).containsExactly(2L, 20 * DAY / MINUTE);
    assertThat(minutes(numbered(0))).isEmpty();
    assertThat(minutes(numbered(1))).isEmpty();
    assertThat(minutes(numbered(2_599))).containsExactly(1L);
    assertThat(reader().alerts(1, 0, 10).get("alerts")).hasSize(1);
    assertThat(reader().alerts(2, 0, 10).get("alerts")).hasSize(1);
    assertThat(reader().at(PREFIX, null, START).at("/snapshots/0/note").asText())
        .contains("no longer kept");
    stop();
    assertThat(start().nextId()).isEqualTo(4);
  }

  @Test
  void aJournalAtItsSizeLosesItsOldestPart() throws IOException {
    maxBytes = 300_000;
    start();
    incident(1, PREFIX, Grade.HIGH, null);
    for (int i = 0; i < 15_000; i++) {
      snapshot(PREFIX, now.addAndGet(MINUTE), CHANGE);
    }
    eventually(() -> assertThat(minutes(PREFIX)).endsWith(15_000L));
    stop();
    assertThat(journal.status().dropped()).isZero();
    assertThat(Files.size(file())).isLessThanOrEqualTo(maxBytes);
    assertThat(reader().timeline(PREFIX, null, 0, START + 5_000 * MINUTE, 1).get("snapshots"))
        .isEmpty();
    assertThat(incidents(ALL)).containsExactly("1");
  }
}
