package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.Aspa;
import org.pathproof.model.RouterKey;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpSet;
import org.pathproof.testkit.Requirements;

class UpstreamTest extends UpstreamFixture {
  private void follow() {
    upstream = RtrUpstream.start(group, "127.0.0.1", server.address().getPort());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void followsRandomChangesInTheCachesHighestVersion(int version) throws IOException {
    start(settings(version, Duration.ZERO, 0, Duration.ZERO));
    load();
    follow();
    Random random = new Random(version);
    for (int round = 0; round < 40; round++) {
      List<Vrp> vrps = List.of();
      Map<Long, Aspa> aspas = new HashMap<>();
      Set<RouterKey> keys = new HashSet<>();
      // Several serials at once, so that deltas are merged.
      for (int serials = 1 + random.nextInt(4); serials > 0; serials--) {
        vrps = List.copyOf(RandomRecords.set(random));
        aspas.clear();
        keys.clear();
        for (int i = 0; i < 3; i++) {
          long asn = 1L + random.nextInt(5);
          aspas.put(asn, new Aspa(asn, List.of(random.nextLong(3), random.nextLong(3))));
          keys.add(new RouterKey(random.nextInt(5), KEY.ski(), KEY.publicKey()));
        }
        cache.setOthers(aspas, keys);
        cache.load(VrpSet.of(vrps));
      }
      awaitData(vrps, version > 1 ? aspas.values() : List.of(), version > 0 ? keys : Set.of());
    }
    assertThat(cache.status().lastError()).isNull();
    assertThat(cache.status().clients()).extracting(RtrClient::version).containsExactly(version);
    assertThat(upstream.snapshot().expire()).hasSeconds(version == 0 ? 7200 : 900);
    upstream.close();
    eventually(() -> cache.status().clients().isEmpty());
  }

  @Test
  void waitsForDataAndKeepsItThroughARestartOfTheCache() throws IOException {
    start(VERSION_2);
    InetSocketAddress address = server.address();
    follow();
    awaitProblem("no data available");
    assertThat(upstream.snapshot()).isNull();
    cache.load(VrpSet.of(many(20_000)));
    awaitData(many(20_000), List.of(), List.of());
    RtrUpstream.Snapshot before = upstream.snapshot();

    server.close();
    awaitProblem("cannot connect");
    assertThat(upstream.problem()).isEqualTo("cannot connect: Connection refused");
    assertThat(upstream.snapshot()).isSameAs(before);
    otherCache.load(VrpSet.of(many(20_000)));
    server = RtrServer.start(group, address, Map.of(ONE, otherCache));
    eventually(() -> upstream.problem() == null);
    assertThat(upstream.snapshot().data()).isSameAs(before.data());
    assertThat(upstream.snapshot().confirmedAt()).isAfter(before.confirmedAt());
  }

  @Test
  void aResponseOverTheLimitFails() {
    Transfer transfer = new Transfer(RpkiData.of(List.of(A), List.of(), List.of()), 2);
    transfer.apply(new Reply.PrefixRecord(B, true));
    assertThatThrownBy(() -> transfer.apply(new Reply.KeyRecord(KEY, true)))
        .hasMessageContaining("more than 2 records");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void followsStayRtr(int version, @TempDir Path folder) throws Exception {
    String stayrtr = Requirements.program("stayrtr").toString();
    Path file = folder.resolve("vrps.json");
    write(file, A, B);
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, ONE.toInetAddress())) {
      port = free.getLocalPort();
    }
    Process process =
        new ProcessBuilder(
                stayrtr,
                "-cache",
                file.toString(),
                "-protocol",
                String.valueOf(version),
                "-bind",
                "127.0.0.1:" + port,
                "-metrics.addr=",
                "-checktime=false",
                "-refresh",
                "1")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      upstream = RtrUpstream.start(group, "127.0.0.1", port);
      List<RouterKey> keys = version > 0 ? List.of(KEY) : List.of();
      awaitData(List.of(A, B), List.of(), keys);
      write(file, B, C);
      awaitData(List.of(B, C), List.of(), keys);
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  private static void write(Path file, Vrp... vrps) throws IOException {
    String key = "{\"asn\":65001,\"ski\":\"" + KEY.ski() + "\",\"pubkey\":\"MAQCAgD/\"}";
    String json =
        Stream.of(vrps)
            .map(
                vrp ->
                    "{\"prefix\":\"%s\",\"maxLength\":%d,\"asn\":%d}"
                        .formatted(vrp.prefix(), vrp.maxLength(), vrp.asn()))
            .collect(Collectors.joining(",", "{\"roas\":[", "],\"bgpsec_keys\":[" + key + "]}"));
    Files.move(
        Files.writeString(file.resolveSibling("next"), json), file, StandardCopyOption.ATOMIC_MOVE);
  }
}
