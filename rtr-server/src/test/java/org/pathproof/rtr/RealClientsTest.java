package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.VrpDelta;
import org.pathproof.testkit.Requirements;

/** RTRlib, which FRR uses, and StayRTR's client. */
class RealClientsTest extends ServerFixture {
  @TempDir Path folder;

  private Process run(String... command) throws IOException {
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("log").toFile())
        .start();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void rtrdumpReadsTheSet(int version) throws Exception {
    start(UNPACED);
    String rtrdump = Requirements.program("rtrdump").toString();
    cache.setOthers(Map.of(65001L, ASPA), Set.of(KEY));
    load(A, B, C);
    Process client =
        run(
            rtrdump,
            "-connect",
            "127.0.0.1:" + server.address().getPort(),
            "-rtr.version",
            String.valueOf(version),
            "-file",
            "dump.json");
    try {
      assertThat(client.waitFor(60, TimeUnit.SECONDS)).isTrue();
    } finally {
      client.destroyForcibly();
    }
    assertThat(Files.readString(folder.resolve("dump.json")))
        .contains(
            "{\"prefix\":\"192.0.2.0/24\",\"maxLength\":24,\"asn\":65001",
            "{\"prefix\":\"198.51.100.0/24\",\"maxLength\":28,\"asn\":4200000000",
            "{\"prefix\":\"2001:db8::1:0/112\",\"maxLength\":128,\"asn\":0");
    if (version > 0) {
      assertThat(Files.readString(folder.resolve("dump.json")))
          .contains("\"ski\":\"" + KEY.ski() + "\"", "\"pubkey\":\"MAQCAgD/\"");
    }
  }

  /** With a cap of 0, it must first fall back from version 1. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void rtrclientFollowsPacedChanges(int version) throws Exception {
    start(settings(version, Duration.ZERO, 100, Duration.ofMillis(2)));
    String rtrclient = Requirements.program("rtrclient").toString();
    String stdbuf = Requirements.program("stdbuf").toString();
    load(A);
    Process client =
        run(
            stdbuf,
            "-oL",
            rtrclient,
            "-p",
            "tcp",
            "127.0.0.1",
            String.valueOf(server.address().getPort()));
    try {
      eventually(
          () ->
              cache
                  .status()
                  .clients()
                  .contains(new RtrClient("127.0.0.1", version, cache.status().serial())));
      cache.update(new VrpDelta(many(2000), List.of(A))).get(60, TimeUnit.SECONDS);
      cache.update(new VrpDelta(List.of(), many(500))).get(60, TimeUnit.SECONDS);
      eventually(() -> changes("- ") == 501);
      assertThat(changes("+ ")).isEqualTo(2001);
      assertThat(cache.status().lastError()).isNull();
    } finally {
      client.destroyForcibly().waitFor();
    }
  }

  private long changes(String sign) throws IOException {
    return Files.readAllLines(folder.resolve("log")).stream()
        .filter(line -> line.startsWith(sign))
        .count();
  }
}
