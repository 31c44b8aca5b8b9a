package org.pathproof.rpki.sources;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.IpAddress;
import org.pathproof.rpki.ca.CaFolder;
import org.pathproof.rpki.ca.CertificateAuthority;
import org.pathproof.rpki.object.PrefixRange;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.rp.RelyingParty;
import org.pathproof.rpki.rp.RelyingPartySettings;
import org.pathproof.rpki.vrp.VrpExport;
import org.pathproof.rpki.vrp.WatchedFile;

class TreeSourceTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({"3600, 300", "200, 141", "59, 60", "0, 1", "-500, 1"})
  void aRenewalIsLookedForBeforeAnExpiryAndAfterIt(long expiresIn, long pause) {
    Instant now = Instant.EPOCH;
    assertThat(TreeSource.pause(now, now.plusSeconds(expiresIn), Duration.ofMinutes(5)))
        .hasSeconds(pause);
  }

  @Test
  void withNothingToExpireThePauseIsTheRefresh() {
    assertThat(TreeSource.pause(Instant.EPOCH, Instant.MAX, Duration.ofMillis(200))).hasMillis(200);
  }

  private RelyingParty party(@Nullable Path local) throws IOException {
    return new RelyingParty(
        RelyingPartySettings.read(
            List.of(dir.resolve("ca/ta.tal")),
            dir.resolve("cache"),
            local,
            RelyingPartySettings.DEFAULT_RPV_OID,
            true,
            null));
  }

  /** One RPV, which also gets into the cache. */
  private void publish(int port) throws IOException {
    Instant now = Instant.now();
    Duration day = Duration.ofDays(1);
    CaFolder.create(
        dir.resolve("ca"),
        List.of("203.0.113.0/24"),
        "rsync://127.0.0.1:" + port + "/repo/",
        "http://127.0.0.1:" + port + "/rrdp/",
        RelyingPartySettings.DEFAULT_RPV_OID,
        now,
        day);
    try (CertificateAuthority ca = CertificateAuthority.open(dir.resolve("ca"))) {
      ca.issueRpv(
          new RpvContent(
              IpAddress.parse("203.0.113.1"), List.of(PrefixRange.parse("203.0.113.0/24"))),
          now,
          day);
      ca.publish(dir.resolve("out"), now, day);
    }
    try (RelyingParty party = party(dir.resolve("out/rsync"))) {
      assertThat(party.run(now).rpvs()).hasSize(1);
    }
  }

  @Test
  void theCacheStandsInForAHangingRepositoryAndStatusSaysWhatItsRpvsWaitFor() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      publish(silent.getLocalPort());
      RelyingParty party = party(null);
      TreeSource trees = new TreeSource(party, Duration.ofMinutes(5));
      Instant start = Instant.now();
      Thread validating = new Thread(trees::validate);
      validating.start();
      silent.setSoTimeout(60_000);
      try (party;
          Socket unused = silent.accept()) {
        assertThat(trees.read(start)).as("fresh data gets its chance").isNull();
        ExportSource missing =
            new ExportSource("vrps", new WatchedFile<>(dir.resolve("vrps"), VrpExport::read), null);
        missing.fetch(start);
        RpkiMerger merger = new RpkiMerger(List.of(missing), null, trees, view -> {});
        merger.update(Instant.now().plus(TreeSource.PATIENCE));
        assertThat(merger.status().ready()).isFalse();
        assertThat(String.join("\n", merger.status().problems()))
            .contains(
                "the cached copy is used",
                "valid RPVs (1) are not applied yet: they wait for a VRP source");
      }
      validating.join();
    }
  }
}
