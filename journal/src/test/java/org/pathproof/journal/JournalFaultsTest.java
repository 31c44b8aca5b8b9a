package org.pathproof.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.pathproof.policy.history.Snapshot.Occasion.BEFORE;
import static org.pathproof.policy.history.Snapshot.Occasion.CHANGE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.checks.alert.Grade;
import org.pathproof.config.JournalConfig;

class JournalFaultsTest extends JournalFixture {
  @Test
  void aFullQueuePushesBackButKeepsRoomForWhatCannotBeRepeated() {
    journal = new Journal(new JournalConfig(file(), Duration.ofDays(1), maxBytes), now::get);
    IntStream.range(0, Backlog.MOST_PATHS).forEach(i -> snapshot(PREFIX, START, CHANGE));
    assertThat(offer(PREFIX, START, CHANGE)).isFalse();
    assertThat(offer(PREFIX, START, BEFORE)).isTrue();
    assertThat(journal.status())
        .isEqualTo(new Journal.Status(0, Backlog.MOST_PATHS + 1, 0, List.of()));
  }

  @Test
  void whileWritingFailsNothingGrowsAndAfterwardsTheLossIsNoted() throws Exception {
    start();
    snapshot(PREFIX, START, CHANGE);
    eventually(() -> assertThat(minutes(PREFIX)).hasSize(1));
    sql("CREATE TRIGGER fault BEFORE INSERT ON snapshots BEGIN SELECT RAISE(FAIL, 'a fault'); END");
    snapshot(numbered(0), START, CHANGE);
    eventually(
        () ->
            assertThat(journal.status().alarms())
                .singleElement()
                .asString()
                .contains("cannot be written: a fault"));

    IntStream.range(0, Backlog.MOST_PATHS).forEach(i -> snapshot(numbered(1), START, CHANGE));
    snapshot(PREFIX, START + 10 * MINUTE, CHANGE);
    assertThat(journal.status().queued()).isEqualTo(Backlog.MOST_PATHS);
    assertThat(journal.status().dropped()).isEqualTo(1);
    assertThatThrownBy(() -> journal.acknowledge(List.of(1L), null).join())
        .hasMessageContaining("a fault");

    now.set(START + 20 * MINUTE);
    CountDownLatch recordedAgain = new CountDownLatch(1);
    journal.afterLoss(
        () -> {
          if (offer(PREFIX, now.get(), CHANGE)) {
            recordedAgain.countDown();
          }
        });
    sql("DROP TRIGGER fault");
    eventually(() -> assertThat(recordedAgain.getCount()).isZero());
    assertThat(journal.status().alarms()).isEmpty();
    now.set(START + 30 * MINUTE);
    stop();
    assertThat(reader().at(PREFIX, null, START + 25 * MINUTE).at("/snapshots/0/basis").asText())
        .isEqualTo("recorded");
    assertThat(minutes(numbered(0))).containsExactly(0L);
    assertThat(reader().at(PREFIX, null, START + 5 * MINUTE).at("/snapshots/0/basis").asText())
        .isEqualTo("recorded");
    assertThat(reader().at(PREFIX, null, START + 15 * MINUTE).at("/snapshots/0/note").asText())
        .contains("to 2030-01-01T00:20:00Z: the journal could not be written: a fault");
  }

  @ParameterizedTest
  @CsvSource({
    "PRAGMA application_id = 1347439180; PRAGMA user_version = 2, schema version 2",
    "CREATE TABLE recipes (name), not a pathproof journal"
  })
  void aFileThatIsNotOursIsLeftUntouched(String script, String alarm) throws Exception {
    sql(script);
    byte[] before = Files.readAllBytes(file());
    assertThat(start().nextId()).isEqualTo(START);
    snapshot(PREFIX, START, CHANGE);
    assertThat(journal.status().alarms()).singleElement().asString().contains(alarm);
    assertThatThrownBy(() -> incidents(ALL)).hasMessageContaining(alarm);

    Path moved = Files.move(file(), folder.resolve("moved"));
    eventually(() -> assertThat(journal.status().alarms()).isEmpty());
    assertThat(minutes(PREFIX)).containsExactly(0L);
    assertThat(moved).hasBinaryContent(before);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4096})
  void aDamagedFileIsSetAside(int goodBytes) throws Exception {
    start();
    stop();
    byte[] damaged = Files.readAllBytes(file());
    Arrays.fill(damaged, goodBytes, damaged.length, (byte) 'x');
    Files.write(file(), damaged);
    now.addAndGet(MINUTE);
    start();
    snapshot(PREFIX, START, CHANGE);
    eventually(() -> assertThat(minutes(PREFIX)).containsExactly(0L));
    Path aside = Database.beside(file(), ".damaged-" + now.get());
    assertThat(aside).hasBinaryContent(damaged);
    assertThat(journal.status().alarms()).singleElement().asString().contains(aside.toString());
    Files.delete(aside);
    eventually(() -> assertThat(journal.status().alarms()).isEmpty());
  }

  @Test
  void incidentsThatCouldNotBeResumedAreClosedAndTheirIdsNotUsedAgain() throws Exception {
    start();
    incident(1, PREFIX, Grade.HIGH, null);
    stop();
    sql("PRAGMA user_version = 2");
    now.addAndGet(MINUTE);
    incident(start().nextId(), PREFIX, Grade.HIGH, null);
    sql("PRAGMA user_version = 1");
    eventually(
        () ->
            assertThat(reader().incidents(ALL, 10).findValuesAsText("state"))
                .containsExactly("open", "closed"));
  }

  @Test
  void aRemovedFileIsBegunAgain() throws IOException {
    start();
    Files.move(file(), folder.resolve("moved"));
    awaitReadable();
    snapshot(PREFIX, START, CHANGE);
    eventually(() -> assertThat(minutes(PREFIX)).containsExactly(0L));
  }

  private void awaitReadable() {
    await().atMost(Duration.ofSeconds(60)).ignoreExceptions().until(() -> incidents(ALL).isEmpty());
  }
}
