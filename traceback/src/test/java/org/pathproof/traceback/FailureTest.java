package org.pathproof.traceback;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.linux.Tap;
import org.pathproof.traceback.wire.IcmpTypes;

/** What is left in the kernel, and what is said, when things go wrong. */
class FailureTest {
  private static final String JAVA =
      "'"
          + System.getProperty("java.home")
          + "/bin/java' -XX:TieredStopAtLevel=1 -XX:-UsePerfData -cp '"
          + System.getProperty("java.class.path")
          + "' "
          + LoneGenerator.class.getName();

  private static String state(Process process) {
    return process
        .inputReader(UTF_8)
        .lines()
        .filter(line -> line.startsWith("state: "))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void theRulesOutlastAFlushButNotTheProcess() {
    try (Namespace router = new Namespace()) {
      Process process = router.start("exec " + JAVA);
      try {
        assertThat(state(process)).endsWith("running");
        assertThat(router.run("nft flush ruleset; nft list ruleset"))
            .contains("flags owner", "hook forward", "meta random <= 214747 goto sampled");
      } finally {
        process.destroyForcibly().onExit().join();
      }
      assertThat(router.run("nft list ruleset")).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"net_admin", "net_raw"})
  void aMissingPrivilegeIsAProblemWithARemedy(String capability) {
    try (Namespace router = new Namespace()) {
      Process process =
          router.start("exec setpriv --bounding-set -" + capability + " --inh-caps -all " + JAVA);
      try {
        assertThat(state(process))
            .contains("generator is not running", "CAP_NET_ADMIN and CAP_NET_RAW");
        assertThat(router.run("nft list ruleset")).isEmpty();
      } finally {
        process.destroyForcibly().onExit().join();
      }
    }
  }

  @Test
  void aRoleStartsOnceItsLogGroupIsFree() {
    try (Namespace router = new Namespace()) {
      Tap other = router.call(() -> Ruleset.samples(101, 1).install());
      TracebackSettings settings =
          new TracebackSettings(
              3, IcmpTypes.DEFAULT, 100, null, new TracebackSettings.Relaying(10, Map.of()), null);
      try (Traceback traceback = router.call(() -> Traceback.start(settings, FixedTable.EMPTY))) {
        try (other) {
          await()
              .atMost(Duration.ofMinutes(1))
              .untilAsserted(
                  () ->
                      assertThat(traceback.status().get(0).problem())
                          .contains("NFLOG group 101", "traceback.log-group"));
        }
        await().atMost(Duration.ofMinutes(1)).until(() -> traceback.status().get(0).running());
        assertThat(traceback.status().get(0).problem()).isNull();
      }
      assertThat(router.run("nft list ruleset")).isEmpty();
    }
  }
}
