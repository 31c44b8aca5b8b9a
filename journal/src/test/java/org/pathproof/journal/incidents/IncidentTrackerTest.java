package org.pathproof.journal.incidents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.journal.incidents.Samples.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.config.AlertsConfig;
import org.pathproof.config.JournalConfig;
import org.pathproof.journal.IncidentEvent;
import org.pathproof.journal.Journal;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.testkit.WebhookReceiver;
import org.slf4j.event.EventRecordingLogger;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.SubstituteLogger;

/** With a real journal and webhooks, and a clock that the test sets. */
class IncidentTrackerTest {
  private static final Duration GATHER = Duration.ofSeconds(2);
  private static final Duration CLOSE_AFTER = Duration.ofMinutes(10);

  private final AtomicLong now = new AtomicLong(1_000_000_000_000L);
  private final WebhookReceiver first = new WebhookReceiver();
  private final WebhookReceiver second = new WebhookReceiver();
  @TempDir Path folder;
  private Journal journal;
  private Notifier notifier;
  private IncidentTracker desk;

  private void build() {
    AlertsConfig config =
        new AlertsConfig(
            Grade.HIGH,
            CLOSE_AFTER,
            GATHER,
            List.of(
                Samples.webhook("webhook 1", first.url()),
                Samples.webhook("webhook 2", second.url())),
            null);
    journal =
        new Journal(
            new JournalConfig(folder.resolve("journal.db"), Duration.ofDays(1), 1 << 30), now::get);
    notifier = new Notifier(config, journal, () -> null);
    desk = new IncidentTracker(config, journal, notifier, now::get);
  }

  private void halt() {
    desk.close();
    notifier.close();
    journal.close();
  }

  private void restart() {
    halt();
    now.incrementAndGet();
    build();
    desk.start();
    eventually(() -> assertThat(desk.counts().open()).isPositive());
  }

  @AfterEach
  void stop() {
    if (desk != null) {
      halt();
    }
    first.close();
    second.close();
  }

  private static Alert alert(long suspect, Grade grade) {
    return alert(suspect, grade, 113);
  }

  private static Alert alert(long suspect, Grade grade, int network) {
    return new Alert(
        Prefix.parse("203.0." + network + ".0/24"),
        Peer.global(IpAddress.parse("192.0.2.2")),
        65001,
        0,
        AsPath.sequence(65001, suspect),
        new Anomaly(AlertKind.ORIGIN, grade, suspect, "new origin"),
        false);
  }

  @Test
  void anIncidentIsToldOfWhenItReachesTheGradeAndWhenItCloses() {
    build();
    // Before the journal is open.
    desk.raised("edge", alert(1, Grade.MEDIUM));
    desk.raised("edge", alert(2, Grade.MEDIUM));
    desk.raised("edge", alert(3, Grade.HIGH));
    desk.start();
    now.addAndGet(GATHER.toMillis());
    eventually(() -> assertThat(first.events()).containsExactly("3 opened"));

    desk.cleared("edge", alert(1, Grade.MEDIUM));
    desk.cleared("edge", alert(2, Grade.MEDIUM));
    desk.raised("core", alert(2, Grade.HIGH));
    desk.cleared("core", alert(2, Grade.HIGH));
    now.addAndGet(CLOSE_AFTER.toMillis());
    eventually(
        () -> assertThat(first.events()).containsExactly("3 opened", "2 opened", "2 closed"));
    assertThat(first.bodies().get(1).get("text").asText()).contains("opened on core, edge (high)");
    assertThat(desk.counts()).isEqualTo(new IncidentTracker.Counts(1, 1));
  }

  @Test
  void afterARestartEachSinkGetsWhatItHasNotHad() {
    first.status = 503;
    build();
    desk.raised("edge", alert(1, Grade.HIGH));
    desk.start();
    now.addAndGet(GATHER.toMillis());
    eventually(() -> assertThat(second.events()).containsExactly("1 opened"));
    eventually(
        () -> assertThat(notifier.problems()).singleElement().asString().startsWith("webhook 1"));
    assertThat(desk.acknowledge(List.of(1L), null).join()).isEmpty();
    // Still being gathered when the agent stops.
    desk.raised("edge", alert(2, Grade.HIGH));

    restart();
    first.status = 200;
    assertThat(desk.counts()).isEqualTo(new IncidentTracker.Counts(2, 1));
    desk.raised("edge", alert(1, Grade.HIGH));
    desk.raised("edge", alert(3, Grade.HIGH));
    now.addAndGet(CLOSE_AFTER.toMillis());
    for (WebhookReceiver receiver : List.of(first, second)) {
      eventually(
          () ->
              assertThat(receiver.events())
                  .containsExactly("1 opened", "2 opened", "3 opened", "2 closed"));
    }
  }

  @Test
  void aFloodOfOneGradeIsCountedAndHidesNoOther() {
    Queue<SubstituteLoggingEvent> lines = new ArrayDeque<>();
    IncidentLog log =
        new IncidentLog(new EventRecordingLogger(new SubstituteLogger("log", lines, false), lines));
    log.write(
        Collections.nCopies(
            100,
            new IncidentLog.Entry(IncidentEvent.Kind.OPENED, Samples.incident(1, Grade.LOW, ""))),
        0);
    log.write(
        List.of(
            new IncidentLog.Entry(IncidentEvent.Kind.OPENED, Samples.incident(2, Grade.HIGH, ""))),
        1);
    assertThat(lines).hasSize(IncidentLog.LINES_PER_WINDOW + 1);
    lines.clear();
    log.write(List.of(), IncidentLog.WINDOW_MILLIS);
    assertThat(lines)
        .singleElement()
        .satisfies(line -> assertThat(line.getArguments()).containsExactly(80, Grade.LOW));
  }

  @Test
  void aNewJournalFileGetsTheOpenIncidents() throws IOException {
    build();
    desk.raised("edge", alert(1, Grade.HIGH));
    desk.start();
    eventually(() -> assertThat(desk.acknowledge(List.of(1L), null).join()).isEmpty());
    Files.delete(folder.resolve("journal.db"));
    eventually(() -> assertThat(folder.resolve("journal.db")).exists());
    eventually(() -> assertThat(desk.acknowledge(List.of(1L), null).join()).isEmpty());
  }

  @Test
  void anAcknowledgedIncidentIsNewsAgainWhenItsGradeRisesOrItGrowsTenfold() {
    build();
    desk.raised("edge", alert(1, Grade.LOW));
    desk.raised("edge", alert(2, Grade.HIGH));
    desk.raised("edge", alert(3, Grade.HIGH));
    desk.start();
    now.addAndGet(GATHER.toMillis());
    eventually(() -> assertThat(first.events()).containsExactly("2 opened", "3 opened"));
    assertThat(desk.acknowledge(List.of(1L, 2L, 3L), null).join()).isEmpty();

    desk.raised("edge", alert(1, Grade.MEDIUM));
    IntStream.range(0, 8).forEach(network -> desk.raised("edge", alert(2, Grade.HIGH, network)));
    IntStream.range(0, 9).forEach(network -> desk.raised("edge", alert(3, Grade.HIGH, network)));
    now.addAndGet(GATHER.toMillis());
    eventually(() -> assertThat(first.events()).containsExactly("2 opened", "3 opened", "3 grew"));
    assertThat(desk.counts()).isEqualTo(new IncidentTracker.Counts(3, 2));
    restart();
    assertThat(desk.counts()).isEqualTo(new IncidentTracker.Counts(3, 2));
  }
}
