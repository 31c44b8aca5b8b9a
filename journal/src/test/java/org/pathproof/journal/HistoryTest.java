package org.pathproof.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.policy.history.Snapshot.Occasion.BEFORE;
import static org.pathproof.policy.history.Snapshot.Occasion.CHANGE;
import static org.pathproof.policy.history.Snapshot.Occasion.LAST;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.checks.alert.Grade;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

class HistoryTest extends JournalFixture {
  private String at(long minute) throws IOException {
    JsonNode snapshot = reader().at(PREFIX, null, START + minute * MINUTE).at("/snapshots/0");
    return snapshot.get("basis").asText()
        + (snapshot.hasNonNull("at") ? " " + minute(snapshot.get("at").asText()) : "");
  }

  @Test
  void everyAnswerSaysHowFarItCanBeTrusted() throws IOException {
    start();
    snapshot(PREFIX, START + 10 * MINUTE, BEFORE);
    snapshot(PREFIX, START + 10 * MINUTE, CHANGE);
    snapshot(PREFIX, START + 20 * MINUTE, LAST);
    snapshot(PREFIX, START + 40 * MINUTE, BEFORE);
    snapshot(PREFIX, START + 41 * MINUTE, CHANGE);
    now.set(START + 50 * MINUTE);
    stop();
    now.set(START + 60 * MINUTE);
    start();
    snapshot(PREFIX, START + 70 * MINUTE, CHANGE);
    snapshot(numbered(1), START + 70 * MINUTE, CHANGE);
    now.set(START + 80 * MINUTE);
    stop();

    assertThat(
            List.of(at(5), at(10), at(19), at(21), at(39), at(50), at(55), at(65), at(75), at(85)))
        .containsExactly(
            "later 10",
            "recorded 10",
            "recorded 10",
            "ended 20",
            "later 40",
            "recorded 41",
            "gap 41",
            "unconfirmed 41",
            "recorded 70",
            "gap 70");
    assertThat(reader().at(PREFIX, null, START + 10 * MINUTE).at("/snapshots/0/occasion").asText())
        .isEqualTo("change");
    assertThat(reader().at(PREFIX, null, START + 55 * MINUTE).at("/snapshots/0/note").asText())
        .startsWith(
            "Nothing was recorded from 2030-01-01T00:50:00Z to 2030-01-01T01:00:00Z: the agent was"
                + " stopped.");
    assertThat(reader().at(numbered(1), null, START).at("/snapshots/0/basis").asText())
        .isEqualTo("none");
    assertThat(reader().at(PREFIX, "core", START)).isNull();

    JsonNode latest = reader().timeline(PREFIX, "edge", 0, START + 75 * MINUTE, 2);
    assertThat(latest.findValuesAsText("at").stream().map(JournalFixture::minute))
        .containsExactly(41L, 70L);
    assertThat(latest.get("more").asBoolean()).isTrue();
    assertThat(latest.get("gaps")).hasSize(1);
  }

  @Test
  void aRegradedOrResumedAlertKeepsItsRowAndOneThatReturnsLaterGetsAnother() throws IOException {
    start();
    incident(1, PREFIX, Grade.LOW, null);
    incident(1, numbered(1), Grade.LOW, null);
    journal.alertChanged("edge", alert(PREFIX, Grade.LOW), 1, now.get(), false);
    incident(1, PREFIX, Grade.MEDIUM, null);
    incident(1, PREFIX, Grade.HIGH, null);
    journal.alertChanged("edge", alert(PREFIX, Grade.MEDIUM), 1, now.get(), false);
    stop();
    now.addAndGet(MINUTE);
    Resumption past = start();
    assertThat(past.nextId()).isEqualTo(2);
    assertThat(past.incidents())
        .singleElement()
        .satisfies(
            open -> assertThat(open.prefixes()).containsExactlyInAnyOrder(PREFIX, numbered(1)));
    incident(1, PREFIX, Grade.HIGH, null);
    journal.alertChanged("edge", alert(PREFIX, Grade.HIGH), 1, now.get(), false);
    now.addAndGet(MINUTE);
    incident(1, PREFIX, Grade.HIGH, null);
    stop();

    JsonNode alerts = reader().alerts(1, 0, 10).get("alerts");
    assertThat(alerts.findValuesAsText("state"))
        .containsExactly("cleared", "unconfirmed", "standing");
    assertThat(alerts.findValuesAsText("grade")).containsExactly("high", "low", "high");
    assertThat(alerts.findValuesAsText("raisedAt").stream().map(JournalFixture::minute))
        .containsExactly(0L, 0L, 2L);
    JsonNode page = reader().alerts(1, 1, 1);
    assertThat(page.get("alerts")).containsExactly(alerts.get(1));
    assertThat(page.get("more").asBoolean()).isTrue();
  }

  @Test
  void filtersAgreeWithANaiveReading() throws IOException {
    List<Grade> grades = List.of(Grade.LOW, Grade.MEDIUM, Grade.HIGH);
    Random random = new Random(5);
    Supplier<Prefix> any =
        () ->
            Prefix.of(
                random.nextBoolean()
                    ? IpAddress.ipv4(random.nextInt())
                    : IpAddress.ipv6(random.nextLong(), 0),
                random.nextInt(7));
    List<Prefix> prefixes = Stream.generate(any).limit(60).toList();
    start();
    for (int id = 0; id < prefixes.size(); id++) {
      incident(id, prefixes.get(id), grades.get(id % 3), null);
    }
    stop();
    for (int i = 0; i < 60; i++) {
      Prefix asked = any.get();
      int least = i % 3;
      assertThat(
              incidents(
                  new IncidentFilter(
                      IncidentFilter.Scope.OPEN,
                      null,
                      grades.get(least),
                      asked,
                      null,
                      null,
                      0,
                      Long.MAX_VALUE)))
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, prefixes.size())
                  .filter(
                      id ->
                          id % 3 >= least
                              && (asked.contains(prefixes.get(id))
                                  || prefixes.get(id).contains(asked)))
                  .mapToObj(String::valueOf)
                  .toList());
    }
  }
}
