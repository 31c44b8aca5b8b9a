package org.pathproof.routers.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.IpAddress;

class RefresherTest {
  private static final IpAddress ONE = IpAddress.parse("192.0.2.2");
  private static final IpAddress TWO = IpAddress.parse("2001:db8::2");

  @TempDir Path folder;
  private Refresher refresher;
  private volatile boolean inSync = true;
  private volatile boolean steering;
  private final AtomicInteger polls = new AtomicInteger();

  /** The script gets the words as its arguments, and runs in the test's folder. */
  private void start(String script, Duration timeout, String... words) {
    start(
        timeout,
        Stream.concat(Stream.of("sh", "-c", "cd " + folder + "; " + script, "sh"), Stream.of(words))
            .toList());
  }

  private void start(Duration timeout, List<String> command) {
    refresher = new Refresher("edge", new RouterConfig.Refresh(command, timeout));
    refresher.start(
        new Refresher.Conditions() {
          @Override
          public boolean isInSync() {
            polls.incrementAndGet();
            return inSync;
          }

          @Override
          public boolean isSteering() {
            return steering;
          }
        });
  }

  @AfterEach
  void stop() {
    refresher.close();
  }

  private void awaitSettled() {
    await().atMost(Duration.ofMinutes(1)).until(() -> refresher.status().waiting() == 0);
  }

  private void awaitPolls(int more) {
    int goal = polls.get() + more;
    await().atMost(Duration.ofMinutes(1)).until(() -> polls.get() >= goal);
  }

  @Test
  void requestsWaitForTheFeedAndForSteeringAndThenRunOnceForEachNeighbor() throws IOException {
    inSync = false;
    start("echo \"$1\" >>log", Duration.ofMinutes(1), "clear {neighbor}; $HOME");
    for (int i = 0; i < 1_000; i++) {
      refresher.request(List.of(ONE, TWO));
    }
    awaitPolls(10);
    steering = true;
    inSync = true;
    awaitPolls(3);
    assertThat(refresher.status().runs()).isZero();
    steering = false;
    awaitSettled();
    assertThat(Files.readAllLines(folder.resolve("log")))
        .containsExactly("clear 192.0.2.2; $HOME", "clear 2001:db8::2; $HOME");
  }

  @Test
  void aCommandThatNamesNoNeighborRunsOnceForAll() {
    start("true", Duration.ofMinutes(1));
    refresher.request(List.of(ONE, TWO));
    awaitSettled();
    assertThat(refresher.status().runs()).isEqualTo(1);
  }

  @Test
  void aChangeDuringTheCommandRunsItAgain() throws IOException {
    start("touch started; until [ -e go ]; do sleep 0.02; done", Duration.ofMinutes(1));
    refresher.request(List.of(ONE));
    await().atMost(Duration.ofMinutes(1)).until(() -> Files.exists(folder.resolve("started")));
    refresher.request(List.of(ONE));
    Files.createFile(folder.resolve("go"));
    awaitSettled();
    assertThat(refresher.status().runs()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"echo no such peer; exit 3|failed with exit code 3", "yes|did not end within 2.0 s"})
  void aFailingOrHangingCommandIsReportedAndRetried(String fault, String report)
      throws IOException {
    start("[ -e mended ] || { " + fault + "; }", Duration.ofSeconds(2));
    refresher.request(List.of(ONE));
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(refresher.status().error()).contains(report));
    Files.createFile(folder.resolve("mended"));
    awaitSettled();
    assertThat(refresher.status().error()).isNull();
    assertThat(refresher.status().runs()).isEqualTo(refresher.status().failures() + 1);
    await()
        .until(
            () ->
                ProcessHandle.current()
                    .descendants()
                    .noneMatch(child -> child.info().command().orElse("").endsWith("/yes")));
  }

  @Test
  void aMissingProgramIsNamed() {
    start(Duration.ofSeconds(1), List.of("no-such-vtysh"));
    refresher.request(List.of(ONE));
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(refresher.status().error())
                    .contains("no-such-vtysh", "could not start"));
  }
}
