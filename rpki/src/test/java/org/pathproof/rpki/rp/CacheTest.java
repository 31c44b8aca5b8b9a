package org.pathproof.rpki.rp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.model.WholeFile;
import org.pathproof.rpki.object.RsyncUri;

class CacheTest {
  @TempDir Path dir;

  private void age(Duration age) throws IOException {
    try (Stream<Path> paths = Files.walk(dir)) {
      for (Path path : paths.toList()) {
        Files.setLastModifiedTime(path, FileTime.from(Instant.now().minus(age)));
      }
    }
  }

  @Test
  void aSweepRemovesWhatNoIndexNamesAndWhatWasNotUsedForAWeek() throws IOException {
    Cache cache = new Cache(dir);
    Cache.Item shared = cache.put(new byte[] {1});
    Cache.Item idle = cache.put(new byte[] {2});
    Cache.Item orphan = cache.put(new byte[] {3});
    cache.save("used", Cache.Index.of(Map.of("a", shared)));
    cache.save("idle", Cache.Index.of(Map.of("a", shared, "b", idle)));
    Path usedCopy = cache.rsyncFolder(RsyncUri.parse("rsync://localhost/used/"));
    Path idleCopy = cache.rsyncFolder(RsyncUri.parse("rsync://localhost/idle/"));
    WholeFile.writePublic(idleCopy.resolve("ca/x.roa"), new byte[1]);

    age(Duration.ofDays(7).minusHours(1));
    cache.sweep();
    assertThat(Stream.of(shared, idle, orphan).filter(cache::has)).containsExactly(shared, idle);
    assertThat(idleCopy).exists();

    age(Duration.ofDays(7).plusHours(1));
    cache.load("used");
    Cache.markUsed(usedCopy);
    cache.sweep();
    assertThat(Stream.of(shared, idle).filter(cache::has)).containsExactly(shared);
    assertThat(cache.load("used")).isPresent();
    assertThat(cache.load("idle")).isEmpty();
    assertThat(usedCopy).exists();
    assertThat(idleCopy).doesNotExist();
  }

  @Test
  void aRunSweeps() throws IOException {
    Cache cache = new Cache(dir);
    Cache.Item orphan = cache.put(new byte[1]);
    try (RelyingParty party =
        new RelyingParty(
            RelyingPartySettings.read(
                List.of(), dir, dir, RelyingPartySettings.DEFAULT_RPV_OID, false, null))) {
      assertThat(party.run(Instant.now()).problems()).isEmpty();
    }
    assertThat(cache.has(orphan)).isFalse();
  }
}
