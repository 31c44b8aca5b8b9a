package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.alert.Incident;
import org.pathproof.checks.alert.Incidents;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

class IncidentsTest {
  private final Incidents incidents = new Incidents(Duration.ofSeconds(10), 7);

  private static Alert alert(int prefix, AlertKind kind, Grade grade, long suspect) {
    return new Alert(
        Prefix.of(IpAddress.ipv4(prefix << 8), 24),
        Simulation.A,
        1,
        0,
        AsPath.sequence(1, suspect),
        new Anomaly(kind, grade, suspect, "why"),
        false);
  }

  @Test
  void groupsBySuspectAndClosesOnlyAfterAQuietTime() {
    Alert first = alert(1, AlertKind.ORIGIN, Grade.LOW, 20);
    Alert second = alert(2, AlertKind.MORE_SPECIFIC, Grade.HIGH, 20);
    assertThat(incidents.raise(first, 0).id()).isEqualTo(7);
    assertThat(incidents.raise(second, 0))
        .extracting(Incident::id, Incident::grade, Incident::prefixes)
        .containsExactly(7L, Grade.HIGH, 2);
    assertThat(incidents.raise(alert(1, AlertKind.LEAK, Grade.LOW, 20), 0).id()).isEqualTo(8);
    assertThat(incidents.raise(alert(1, AlertKind.ORIGIN, Grade.LOW, 21), 0).id()).isEqualTo(9);

    incidents.clear(first, 1_000);
    incidents.clear(second, 2_000);
    assertThat(incidents.close(11_999)).isEmpty();
    assertThat(incidents.raise(first, 11_999).id()).isEqualTo(7);
    assertThat(incidents.close(50_000)).isEmpty();
    incidents.clear(first, 50_000);
    assertThat(incidents.close(70_000)).extracting(Incident::closedAt).containsExactly(60_000L);
    assertThat(incidents.raise(first, 70_000).id()).isEqualTo(10);
  }

  @Test
  void manyPrefixesOfMediumGradeMakeAHighIncident() {
    List<Grade> grades =
        IntStream.range(0, 25)
            .mapToObj(i -> incidents.raise(alert(i, AlertKind.LEAK, Grade.MEDIUM, 20), 0).grade())
            .toList();
    assertThat(grades.indexOf(Grade.HIGH)).isEqualTo(24);
  }
}
