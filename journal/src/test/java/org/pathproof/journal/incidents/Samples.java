package org.pathproof.journal.incidents;

import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.awaitility.core.ThrowingRunnable;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.alert.Incident;
import org.pathproof.checks.alert.IncidentKind;
import org.pathproof.config.AlertsConfig;
import org.pathproof.journal.IncidentEvent;
import org.pathproof.journal.Notice;
import org.pathproof.model.Prefix;

final class Samples {
  static final Duration PATIENCE = Duration.ofSeconds(60);

  private Samples() {}

  static void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .untilAsserted(assertion);
  }

  static Incident incident(long id, Grade grade, String detail) {
    return new Incident(
        id,
        IncidentKind.HIJACK,
        64500,
        grade,
        1_000,
        1_000,
        null,
        1,
        List.of(Prefix.parse("203.0.113.0/24")),
        1,
        detail);
  }

  static Notice notice(long id, String detail) {
    return new Notice(
        "sink",
        IncidentEvent.of(
            IncidentEvent.Kind.OPENED, incident(id, Grade.HIGH, detail), List.of("edge")));
  }

  static AlertsConfig.Webhook webhook(String name, String url) {
    return new AlertsConfig.Webhook(name, URI.create(url));
  }
}
