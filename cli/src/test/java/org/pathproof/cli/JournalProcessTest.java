package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.pathproof.testkit.Requirements;
import org.pathproof.testkit.WebhookReceiver;

/** What only a real process can show: being killed, and a disk of its own that fills up. */
class JournalProcessTest extends IncidentFixture {
  private Process process;

  @AfterEach
  void kill() throws InterruptedException {
    if (process != null) {
      process.destroyForcibly().waitFor();
    }
  }

  private void launch(String... wrapper) throws IOException {
    List<String> command = new ArrayList<>(List.of(wrapper));
    Collections.addAll(
        command,
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")),
        "-Dio.netty.native.workdir=" + folder,
        "-cp",
        System.getProperty("java.class.path"),
        Main.class.getName(),
        "run",
        "-c",
        configure("retain: 1h").toString());
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log().toFile())
            .start();
    eventually(() -> assertThat(log()).content().contains("is ready"));
  }

  private Path log() {
    return folder.resolve("log");
  }

  @Test
  void aKillLosesNothingAndRepeatsNothing() throws Exception {
    launch();
    Socket router = feed();
    send(router, announce(SIDE, HIJACKER, OWNED));
    eventually(() -> assertThat(webhook.events()).containsExactly("1 opened"));
    String hijacked = Instant.now().toString();
    webhook.status = 503;
    send(router, announce(SIDE, 5555, OTHER));
    eventually(() -> assertThat(status().get("problems").toString()).contains("status 503"));
    // It is answered once everything before it has been written.
    cli("alerts --ack 2").text();
    kill();
    assertThat(log())
        .content()
        .contains("incident 1 opened")
        .doesNotContain(WebhookReceiver.SECRET);
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
    assertThat(incidents("--journal " + folder.resolve("state/journal.db"), "id", "state"))
        .containsExactly("1 open", "2 open");

    webhook.status = 200;
    launch();
    send(connectAgain(), announce(SIDE, 6666, "193.0.9.0/24"));
    eventually(
        () -> assertThat(webhook.events()).containsExactly("1 opened", "2 opened", "3 opened"));
    assertThat(cli("alerts 1 --json").json().get("alerts").findValuesAsText("state"))
        .containsExactly("standing");
    assertThat(cli("history " + OWNED + " --at " + hijacked).text())
        .contains("2914 4444", "origin, high")
        .doesNotContain("Note");
    assertThat(cli("history " + OWNED).text()).contains("the agent had ended abruptly");
  }

  private Socket connectAgain() throws IOException {
    return connect(
        EDGE,
        bmp,
        UPSTREAM.up(),
        SIDE.up(),
        announce(UPSTREAM, OWNER, OWNED, OTHER),
        announce(SIDE, HIJACKER, OWNED));
  }

  @Test
  void aFullDiskRaisesAnAlarmStopsNothingAndHealsByItself() throws Exception {
    Requirements.root();
    Files.createDirectory(folder.resolve("state"));
    launch(
        Requirements.program("unshare").toString(),
        "--mount",
        "--propagation",
        "private",
        "sh",
        "-c",
        "mount -t tmpfs -o size=3m none state && mount -t tmpfs -o noexec none tmp && exec \"$@\"",
        "sh");
    Socket router = feed();
    assertThat(incidents("", "id")).isEmpty();
    Path filler = Path.of("/proc/" + process.pid() + "/root" + folder.resolve("state/filler"));
    assertThatThrownBy(() -> Files.write(filler, new byte[4 << 20]))
        .hasMessageContaining("No space left");

    send(router, announce(SIDE, HIJACKER, OWNED), Reported.FIRST.flagged());
    eventually(
        () ->
            assertThat(cli("status").text())
                .contains("ALARM: the journal", "disk is full", "1 pending"));
    eventually(() -> assertThat(webhook.bodies().toString()).contains("possible hijack by AS4444"));
    assertThat(cli("alerts").err()).contains("the latest is missing");
    assertThat(cli("history " + OWNED).err()).contains("the latest is missing");

    Files.delete(filler);
    eventually(() -> assertThat(status().get("alarms")).isEmpty());
    eventually(() -> assertThat(incidents("--kind hijack", "suspect")).containsExactly("4444"));
    eventually(() -> assertThat(cli("history " + OWNED).text()).contains("2914 4444"));
    assertThat(log()).content().containsOnlyOnce("ALARM").contains("0 changes were lost");
  }
}
