package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.testkit.Octets;
import org.pathproof.testkit.Requirements;

/**
 * A running agent and two neighbours that each run {@code serve} on the validator's address. All
 * are in nameless network namespaces with no way out, which end with their processes.
 */
class QuicVerdictTest {
  private static final List<String> PATHPROOF =
      List.of(
          Path.of(System.getProperty("java.home"), "bin", "java").toString(),
          "-XX:TieredStopAtLevel=1",
          "-cp",
          System.getProperty("java.class.path"),
          Main.class.getName());

  private final List<Process> started = new ArrayList<>();
  @TempDir Path folder;

  @AfterEach
  void stop() throws InterruptedException {
    for (Process process : started) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void theGenuineServersPathIsValidAndTheImpostorsIsInvalid() throws Exception {
    Requirements.root();
    Stream.of("unshare", "nsenter", "ip").forEach(Requirements::program);
    certify("genuine");
    certify("impostor");
    Files.writeString(
        folder.resolve("p.yaml"),
        """
        state-dir: state
        probe: {method: quic, trust: genuine-ca.pem, timeout: 10s}
        routers: [{name: edge, kind: frr, asn: 65004, address: 127.0.0.1}]
        """);
    Files.write(
        folder.resolve("feed.bmp"),
        Octets.concat(
            Reported.FIRST.up(),
            Reported.SECOND.up(),
            Reported.FIRST.flagged(),
            Reported.SECOND.flagged()));

    Process agent = startSealed("agent", "run -c p.yaml");
    Process genuine = serve("genuine");
    Process impostor = serve("impostor");
    link(agent, "192.0.2.1", genuine, "192.0.2.2");
    link(agent, "192.0.2.5", impostor, "192.0.2.6");
    enter(agent, "exec 3>/dev/tcp/127.0.0.1/11019; cat feed.bmp >&3; exec cat");

    AgentFixture.eventually(
        () ->
            assertThat(run(agent, "\"$@\" routes"))
                .containsPattern("192.0.2.2 .* valid .* certificate and echo verified over QUIC")
                .containsPattern("192.0.2.6 .* invalid .* not signed by a trusted CA"));
  }

  /** Makes a CA, and its certificate for the validator. */
  private void certify(String name) {
    for (String line :
        List.of(
            "cert ca --cert @-ca.pem --key @-ca.key",
            "cert issue --ca-cert @-ca.pem --ca-key @-ca.key --address 203.0.113.1 --cert @.pem"
                + " --key @.key")) {
      Outcome.of(
              Stream.of(line.split(" ", -1))
                  .map(word -> word.replace("@", folder.resolve(name).toString()))
                  .toArray())
          .text();
    }
  }

  private Process serve(String name) throws IOException {
    return startSealed(
        name,
        "serve --listen 0.0.0.0:443 --cert %1$s.pem --key %1$s.key".formatted(name),
        "ip address add 203.0.113.1/32 dev lo");
  }

  private Process startSealed(String name, String command, String... setUp) throws IOException {
    Path log = Files.createFile(folder.resolve(name + ".log"));
    Process process =
        start(
            "ip link set lo up\n%s\nexec \"$@\" %s >%s.log 2>&1"
                .formatted(String.join("\n", setUp), command, name),
            "unshare",
            "-n");
    AgentFixture.eventually(() -> assertThat(log).content().contains("is ready"));
    return process;
  }

  private void link(Process agent, String near, Process neighbor, String far) throws Exception {
    String device = "to" + neighbor.pid();
    run(
        agent,
        "ip link add %s type veth peer name eth0 netns %d".formatted(device, neighbor.pid()));
    run(neighbor, "ip address add " + far + "/30 dev eth0; ip link set eth0 up");
    run(agent, "ip address add %s/30 dev %2$s; ip link set %2$s up".formatted(near, device));
    AgentFixture.eventually(
        () -> assertThat(run(agent, "ip link show " + device)).contains("state UP"));
    AgentFixture.eventually(
        () -> assertThat(run(neighbor, "ip link show eth0")).contains("state UP"));
  }

  private String run(Process beside, String script) throws Exception {
    Process process = enter(beside, script);
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  private Process enter(Process beside, String script) throws IOException {
    return start(script, "nsenter", "-n", "-t", String.valueOf(beside.pid()));
  }

  /** In the script, {@code "$@"} is the pathproof command. */
  private Process start(String script, String... wrapper) throws IOException {
    List<String> command = new ArrayList<>(List.of(wrapper));
    command.addAll(List.of("bash", "-ec", script, "bash"));
    command.addAll(PATHPROOF);
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    started.add(process);
    return process;
  }
}
