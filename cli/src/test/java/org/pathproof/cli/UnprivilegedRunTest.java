package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.testkit.Octets;
import org.pathproof.testkit.Requirements;

/** A real process with no capabilities, in a network namespace of its own that has no way out. */
class UnprivilegedRunTest {
  private static final List<String> PATHPROOF =
      List.of(
          Path.of(System.getProperty("java.home"), "bin", "java").toString(),
          "-XX:TieredStopAtLevel=1",
          "-cp",
          System.getProperty("java.class.path"),
          Main.class.getName());

  @TempDir Path folder;
  private Process agent;

  @AfterEach
  void stop() throws InterruptedException {
    if (agent != null) {
      agent.destroyForcibly().waitFor();
    }
  }

  /** In the script, {@code "$@"} is the pathproof command. */
  private ProcessBuilder shell(String script, String... wrapper) {
    List<String> command = new ArrayList<>(List.of(wrapper));
    command.addAll(List.of("bash", "-c", script, "bash"));
    command.addAll(PATHPROOF);
    return new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
  }

  private String beside(String script) throws IOException {
    try (InputStream output =
        shell(script, "nsenter", "-n", "-t", String.valueOf(agent.pid()))
            .start()
            .getInputStream()) {
      return new String(output.readAllBytes(), UTF_8);
    }
  }

  @Test
  void namesMissingPrivilegesKeepsRunningAndStopsCleanly() throws Exception {
    Requirements.root();
    Stream.of("unshare", "nsenter", "setpriv").forEach(Requirements::program);
    Files.writeString(
        folder.resolve("p.yaml"),
        """
        state-dir: state
        api: {listen: "0.0.0.0:9323"}
        routers: [{name: edge, kind: frr, asn: 65004, address: 127.0.0.1}]
        """);
    Files.write(
        folder.resolve("feed.bmp"), Octets.concat(Reported.FIRST.up(), Reported.FIRST.flagged()));
    Path log = folder.resolve("log");
    agent =
        shell(
                Requirements.program("ip")
                    + " link set lo up && exec setpriv --bounding-set=-all --inh-caps=-all \"$@\""
                    + " run -c p.yaml",
                "unshare",
                "-n")
            .redirectOutput(log.toFile())
            .start();
    AgentFixture.eventually(() -> assertThat(log).content().contains("is ready"));
    assertThat(log)
        .content()
        .containsOnlyOnce("CAP_NET_ADMIN is missing")
        .containsOnlyOnce("CAP_NET_RAW is missing")
        .doesNotContain("hardware address");

    assertThat(beside("cat feed.bmp >/dev/tcp/127.0.0.1/11019; \"$@\" status"))
        .contains("the agent wants its token");
    AgentFixture.eventually(
        () ->
            assertThat(beside("\"$@\" status --token-file state/api.token"))
                .contains(
                    "0 invalid, 1 pending",
                    "CAP_NET_ADMIN",
                    "edge: some paths cannot be probed",
                    "203.0.113.1"));

    agent.destroy();
    assertThat(agent.waitFor(60, TimeUnit.SECONDS)).isTrue();
    assertThat(agent.exitValue()).isZero();
    assertThat(log).content().contains("stopped").doesNotContain("Exception");
  }
}
