package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code bin/demo} itself, as a user runs it. */
class DemoTest {
  private static final String DEMO = Checkout.file("bin/demo").toString();

  @BeforeEach
  void requireLab() {
    LabFixture.requireLab();
  }

  @Test
  void tellsItsStoryUnderNohupAndCanLeaveTheLabUp() {
    Assumptions.assumeFalse(
        Shell.run("ip", "netns", "list").contains("pathproof-demo-"),
        "would replace a lab that was kept");
    try {
      assertThat(Shell.run("nohup", DEMO, "--keep"))
          .containsSubsequence(
              "no-export",
              "pending",
              " valid",
              "100% packet loss",
              "invalid",
              " 0% packet loss",
              "65004 65001 65005",
              " 0% packet loss",
              "moves back",
              "still up");
      assertThat(Shell.run(DEMO, "--enter", "edge", "pathproof", "routes", "--state", "valid"))
          .contains(Network.PREFIX4);
    } finally {
      assertThat(Shell.run(DEMO, "--stop")).isNotEmpty();
    }
    assertThat(Shell.run("ip", "netns", "list")).doesNotContain("pathproof-demo-");
  }

  @Test
  void tellsItsStoryOnBird() {
    LabFixture.requireLab(RouterSoftware.BIRD_3_TESTING);
    assertThat(Shell.run(DEMO, "--router", "bird3-testing"))
        .containsSubsequence("birdc show route", "invalid", "65004 65001 65005", "Done.");
  }

  @Test
  void tellsTheStoryOfAHijack() {
    assertThat(Shell.run(DEMO, "--scenario", "hijack"))
        .containsSubsequence(
            "Asked by  rpv", "ttl=64", "not signed by a trusted CA", "65004 65001 65005", "Done.");
  }

  @Test
  void leavesNothingBehindWhenInterrupted(@TempDir Path folder) throws IOException {
    Path log = folder.resolve("demo.log");
    // A background job may have inherited an ignored SIGINT.
    Process demo =
        new ProcessBuilder("env", "--default-signal=INT", DEMO)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      await()
          .atMost(Duration.ofMinutes(3))
          .until(() -> Files.readString(log).contains("Router edge"));
      List<ProcessHandle> started = demo.descendants().toList();
      assertThat(started).anyMatch(process -> process.info().command().orElse("").endsWith("bgpd"));
      Shell.run("kill", "-INT", String.valueOf(demo.pid()));
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> started.stream().noneMatch(DemoTest::isRunning));
    } finally {
      demo.destroyForcibly();
    }
  }

  /** A zombie has no command. */
  private static boolean isRunning(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }
}
