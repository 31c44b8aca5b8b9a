package org.pathproof.attestation.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.attestation.PathClaim;
import org.pathproof.model.AsPath;
import org.pathproof.model.Attestation;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;

class ExportAuditTest implements Imports, ExportAudit.Listener {
  private static final Prefix P = Prefix.parse("20.0.0.0/16");
  private static final ExportAudit.Source SESSION =
      new ExportAudit.Source(Peer.global(IpAddress.parse("127.0.0.4")), 0);
  private static final long GRACE = 10_000;

  private final Map<Prefix, List<Imports.Path>> table = new HashMap<>();
  private final Set<Violation> standing = new HashSet<>();
  private final List<Violation.Rule> raised = new ArrayList<>();
  private final ExportAudit audit = new ExportAudit(1, this, Duration.ofMillis(GRACE), this);
  private boolean roa;
  private boolean settled = true;
  private long now = 1;

  @BeforeEach
  void settle() {
    run(GRACE);
  }

  /** Like {@code 1 2 {3,4}}. */
  private static AsPath path(String text) {
    AsPath.Builder path = new AsPath.Builder();
    for (String part : text.split(" ", -1)) {
      path.segment(part.startsWith("{") ? AsPath.SET : AsPath.SEQUENCE);
      Arrays.stream(part.replaceAll("[{}]", "").split(",", -1))
          .mapToLong(Long::parseLong)
          .forEach(path::add);
    }
    return path.build();
  }

  private void receive(Prefix prefix, Attestation.Status status, String... paths) {
    table.put(prefix, Stream.of(paths).map(text -> new Imports.Path(path(text), status)).toList());
    audit.importsChanged(prefix, now);
  }

  private void receive(String... paths) {
    receive(P, Attestation.Status.ATTESTED, paths);
  }

  private void export(String path) {
    audit.announced(SESSION, P, path(path), now);
  }

  private void run(long millis) {
    for (long end = now + millis; now <= end; now += 100) {
      audit.advance(now);
    }
  }

  private String outcome() {
    List<PathClaim> claims = audit.ledger().get(P);
    return (claims.isEmpty() ? "unsigned" : claims.get(0).partial() ? "partial" : "signed")
        + (standing.isEmpty() ? "" : " violation");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 2 3       | 2 3       | ATTESTED   | signed
          1 1 1 2 3   | 2 2 3 3   | ATTESTED   | signed
          1 2 3       | 1 2 3     | ATTESTED   | signed
          1 2         | 2 64512   | ATTESTED   | signed
          1 2 {4,3}   | 2 {3,4}   | ATTESTED   | signed
          1 2 3       | 2 3       | PARTIAL    | partial
          1 2 3       | 2 3       | UNATTESTED | partial
          1 2 3       | 2 3       | FORGED     | unsigned
          1 3         | 2 3       | ATTESTED   | unsigned violation
          1 2         | 2 3       | ATTESTED   | unsigned violation
          1 4 2 3     | 2 3       | ATTESTED   | unsigned violation
          2 3         | 2 3       | ATTESTED   | unsigned violation
          1           | 2 3       | ATTESTED   | unsigned violation
          """)
  void anExportMustExtendWhatWasReceived(
      String export, String received, Attestation.Status status, String outcome) {
    receive(P, status, received);
    export(export);
    run(GRACE + 100);
    assertThat(outcome()).isEqualTo(outcome);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 2 {3,4,5}   | partial
          1 {2,3,4,5}   | partial
          1 2 3         | partial
          1 2           | unsigned violation
          1 3           | unsigned violation
          1 2 {3,9}     | unsigned violation
          1 3 {4}       | unsigned violation
          1 2 {3} 5     | unsigned violation
          """)
  void anAggregateMustBeMadeOfItsParts(String export, String outcome) {
    export(export);
    run(100);
    receive(Prefix.parse("20.0.1.0/24"), Attestation.Status.ATTESTED, "2 3");
    receive(Prefix.parse("20.0.2.0/24"), Attestation.Status.ATTESTED, "2 4 5");
    run(3 * GRACE);
    assertThat(outcome()).isEqualTo(outcome);
  }

  @Test
  void anOriginIsSignedWhileItHasItsRoa() {
    export("1 1");
    run(GRACE + 100);
    assertThat(outcome()).isEqualTo("unsigned violation");
    roa = true;
    audit.roasChanged();
    run(0);
    assertThat(outcome()).isEqualTo("signed");
  }

  @Test
  void aDefaultRouteNeedsNoRoa() {
    audit.announced(SESSION, Prefix.FIRST, path("1"), now);
    run(0);
    assertThat(audit.ledger().get(Prefix.FIRST)).containsExactly(new PathClaim(path("1"), true));
  }

  /** An honest router's changes reach the two feeds with independent delays. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void noOrderOfTheTwoFeedsMakesAnHonestRouterGuilty(int seed) {
    Random random = new Random(seed);
    NavigableMap<Long, List<Runnable>> events = new TreeMap<>();
    long importAt = 0;
    long exportAt = 0;
    long changedAt = now;
    for (int change = 0; change < 2_000; change++) {
      changedAt += random.nextInt(change % 7 == 0 ? 40_000 : 3_000);
      String received =
          change < 1_999 && random.nextInt(3) == 0 ? null : (2 + random.nextInt(3)) + " 9";
      importAt = Math.max(importAt, changedAt + random.nextInt(9_000));
      exportAt = Math.max(exportAt, changedAt + random.nextInt(9_000));
      events
          .computeIfAbsent(importAt, key -> new ArrayList<>())
          .add(received == null ? () -> receive() : () -> receive(received));
      events
          .computeIfAbsent(exportAt, key -> new ArrayList<>())
          .add(
              received == null
                  ? () -> audit.withdrawn(SESSION, P, now)
                  : () -> export("1 " + received));
    }
    events.forEach(
        (at, due) -> {
          run(at - now - 100);
          due.forEach(Runnable::run);
          audit.advance(now);
        });
    run(2 * GRACE);
    assertThat(raised).isEmpty();
    assertThat(outcome()).isEqualTo("signed");
    assertThat(audit.ledger().isComplete()).isTrue();
  }

  @Test
  void anExportThatOutlastsItsRouteStaysSignedOnlyForTheGraceTime() {
    receive("2 3");
    export("1 2 3");
    run(0);
    receive();
    run(GRACE - 200);
    assertThat(outcome()).isEqualTo("signed");
    run(400);
    assertThat(outcome()).isEqualTo("unsigned violation");
    audit.withdrawn(SESSION, P, now);
    run(0);
    assertThat(outcome()).isEqualTo("unsigned");
  }

  @ParameterizedTest
  @CsvSource({"nothing, true", "another path, false", "the session, false"})
  void aWithdrawalNeedsACause(String changed, boolean violation) {
    receive("2 3");
    export("1 2 3");
    run(3 * GRACE);
    audit.withdrawn(SESSION, P, now);
    run(GRACE / 2);
    if (changed.equals("another path")) {
      receive("2 3", "3");
    } else if (changed.equals("the session")) {
      audit.sessionsEnded(peer -> true);
    }
    run(3 * GRACE);
    assertThat(raised).isEqualTo(violation ? List.of(Violation.Rule.WITHDRAWAL) : List.of());
    assertThat(standing).isEmpty();
  }

  @Test
  void nothingIsConcludedWhileTheImportsAreMissing() {
    settled = false;
    export("1 2 3");
    run(5 * GRACE);
    assertThat(raised).isEmpty();
    assertThat(audit.ledger().isComplete()).isFalse();
    settled = true;
    run(3 * GRACE);
    assertThat(outcome()).isEqualTo("unsigned violation");
    assertThat(audit.ledger().isComplete()).isTrue();
    audit.sessionsEnded(peer -> true);
    assertThat(audit.ledger().isComplete()).isFalse();
  }

  @Override
  public List<Imports.Path> at(Prefix prefix) {
    return table.getOrDefault(prefix, List.of());
  }

  @Override
  public List<Imports.Path> within(Prefix prefix) {
    return table.keySet().stream()
        .filter(other -> prefix.contains(other) && !other.equals(prefix))
        .flatMap(other -> at(other).stream())
        .toList();
  }

  @Override
  public int digest(Prefix prefix) {
    return at(prefix).hashCode();
  }

  @Override
  public boolean hasRoa(Prefix prefix) {
    return roa;
  }

  @Override
  public boolean isSettled() {
    return settled;
  }

  @Override
  public void raised(Violation violation) {
    raised.add(violation.rule());
    assertThat(standing.add(violation)).isTrue();
  }

  @Override
  public void cleared(Violation violation) {
    assertThat(standing.remove(violation)).isTrue();
  }
}
