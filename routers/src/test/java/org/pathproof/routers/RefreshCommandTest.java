package org.pathproof.routers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.IpAddress;

class RefreshCommandTest {
  @TempDir Path folder;

  private static String run(Duration timeout, String... words) {
    CompletableFuture<String> ended = new CompletableFuture<>();
    try (RefreshCommand command =
        new RefreshCommand("edge", new RouterConfig.Refresh(List.of(words), timeout))) {
      command.start(IpAddress.parse("2001:db8::2"), ended::complete);
      return ended.join();
    }
  }

  @Test
  void itsWordsGetTheNeighborAndMeetNoShell() {
    assertThat(
            run(
                Duration.ofMinutes(1),
                "sh",
                "-c",
                "echo \"$1\" >" + folder + "/log",
                "sh",
                "clear {neighbor}; $HOME"))
        .isNull();
    assertThat(folder.resolve("log")).hasContent("clear 2001:db8::2; $HOME");
  }

  @Test
  void aFailureOrAMissingProgramIsNamed() {
    assertThat(run(Duration.ofMinutes(1), "sh", "-c", "echo no such peer; exit 3"))
        .contains("failed with exit code 3: no such peer");
    assertThat(run(Duration.ofMinutes(1), "no-such-vtysh"))
        .contains("no-such-vtysh", "could not start");
  }

  @Test
  void oneThatHangsIsKilledWithItsChildren() {
    assertThat(run(Duration.ofSeconds(1), "sh", "-c", "yes; true"))
        .contains("did not end within 1.0 s");
    await()
        .until(
            () ->
                ProcessHandle.current()
                    .descendants()
                    .noneMatch(child -> child.info().command().orElse("").endsWith("/yes")));
  }
}
