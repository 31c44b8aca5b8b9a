package org.pathproof.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.alert.Incident;
import org.pathproof.checks.alert.IncidentKind;
import org.pathproof.config.AttestationConfig;
import org.pathproof.config.JournalConfig;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterKind;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.policy.history.Snapshot;

/** A real journal file, and a clock that the test sets. */
abstract class JournalFixture {
  static final long START = Instant.parse("2030-01-01T00:00:00Z").toEpochMilli();
  static final long MINUTE = 60_000;
  static final long DAY = 1_440 * MINUTE;
  static final Prefix PREFIX = Prefix.parse("203.0.113.0/24");
  static final IncidentFilter ALL =
      new IncidentFilter(
          IncidentFilter.Scope.ALL, null, Grade.LOW, null, null, null, 0, Long.MAX_VALUE);
  private static final RouterConfig EDGE =
      new RouterConfig(
          "edge",
          RouterKind.OTHER,
          null,
          65004,
          IpAddress.parse("127.0.0.1"),
          RouterConfig.Input.BMP,
          null,
          null,
          null,
          RouterConfig.Steer.OFF,
          null,
          Map.of(),
          List.of(),
          AttestationConfig.OFF,
          1000,
          null);

  final AtomicLong now = new AtomicLong(START);
  @TempDir Path folder;
  long maxBytes = 1 << 30;
  Journal journal;

  /** With characters that mean something in a URL. */
  Path file() {
    return folder.resolve("jour nal?%20#.db");
  }

  Resumption start() {
    journal = new Journal(new JournalConfig(file(), Duration.ofDays(90), maxBytes), now::get);
    return journal.start().join();
  }

  @AfterEach
  void stop() {
    if (journal != null) {
      journal.close();
    }
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(Duration.ofSeconds(60))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .untilAsserted(assertion);
  }

  boolean offer(Prefix prefix, long at, Snapshot.Occasion occasion) {
    return journal.record(EDGE, new Snapshot(at, prefix, occasion, List.of()));
  }

  void snapshot(Prefix prefix, long at, Snapshot.Occasion occasion) {
    assertThat(offer(prefix, at, occasion)).isTrue();
  }

  static Prefix numbered(int number) {
    return Prefix.of(IpAddress.ipv4((10 << 24) + number), 32);
  }

  static Alert alert(Prefix prefix, Grade grade) {
    return new Alert(
        prefix,
        Peer.global(IpAddress.parse("192.0.2.2")),
        65001,
        0,
        AsPath.sequence(65001, 65009),
        new Anomaly(AlertKind.ORIGIN, grade, 65009, "it's new"),
        false);
  }

  void incident(long id, Prefix prefix, Grade grade, Long closedAt) {
    Incident incident =
        new Incident(
            id,
            IncidentKind.HIJACK,
            65009,
            grade,
            now.get(),
            now.get(),
            closedAt,
            1,
            List.of(prefix),
            closedAt == null ? 1 : 0,
            "detail");
    journal.incidentChanged(new IncidentState(incident, List.of("edge"), false), List.of());
    journal.alertChanged("edge", alert(prefix, grade), id, now.get(), true);
  }

  JournalReader reader() {
    return new JournalReader(file(), 0);
  }

  List<String> incidents(IncidentFilter filter) throws IOException {
    return reader().incidents(filter, 100).findValuesAsText("id");
  }

  /** When each snapshot was taken, in minutes from the start. */
  List<Long> minutes(Prefix prefix) throws IOException {
    JsonNode timeline = reader().timeline(prefix, null, 0, Long.MAX_VALUE, 100);
    return timeline == null
        ? List.of()
        : timeline.findValuesAsText("at").stream().map(JournalFixture::minute).toList();
  }

  static long minute(String time) {
    return (Instant.parse(time).toEpochMilli() - START) / MINUTE;
  }

  void sql(String script) throws IOException, SQLException {
    try (Database database = Database.forWriting(file())) {
      database.script(script);
    }
  }
}
