package org.pathproof.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which changes a running agent takes, and which restart it. */
class RevisionTest {
  private static final String ROUTER =
      "routers: [{name: edge, kind: other, asn: 65004, address: 127.0.0.1, bgp: {local: 127.0.0.3,"
          + " %s}, %s}]\n"
          + "%s\n";

  @TempDir Path folder;

  private Revision load(String bgp, String router, String top) throws IOException {
    return Revision.load(
        Files.writeString(folder.resolve("pathproof.yaml"), ROUTER.formatted(bgp, router, top)),
        List.of(),
        List.of());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''               | ''                                | targets: [{prefix: 10.0.0.0/8, address: 10.0.0.1}] | ''
          ''               | ''                                | checks: {origin: enforce}                          | ''
          ''               | ''                                | policy: {pending: hold, invalid: reject}           | ''
          ''               | ''                                | policy: {damping: {after: 9}, mass-failure: off}   | ''
          ''               | ''                                | policy: {latency: {margin: 5ms}}                   | ''
          ''               | ''                                | probe: {recheck: 1m, timeout: 1s}                  | ''
          ''               | ''                                | bmp: {retain: 1m, resync-quiet: 1s}                | ''
          steer: true      | max-routes: 9                     | ''                                                 | ''
          local-pref: 9    | neighbors: [{address: 192.0.2.2}] | ''                                                 | ''
          max-steered: 9   | ''                                | ''                                                 | ''
          hold-time: 30s   | ''                                | ''                                                 | routers[0].bgp.hold-time
          ''               | ''                                | policy: {remember: 1h}                             | policy.remember
          ''               | ''                                | learning: {period: 1m}                             | learning.period
          """)
  void eachSettingSaysWhetherItReloads(String bgp, String router, String top, String restartsFor)
      throws IOException {
    assertThat(String.join(" ", load("", "", "").needsRestartFor(load(bgp, router, top))))
        .isEqualTo(restartsFor);
  }

  @Test
  void aRenewedKeyNeedsARestartButANewHitListDoesNot() throws IOException {
    Path key = Files.writeString(folder.resolve("own.key"), "k".repeat(32));
    Path list = Files.writeString(folder.resolve("targets.txt"), "10.0.0.0/8 10.0.0.1");
    String top = "targets-file: targets.txt\ntraceback: {generator: {key-file: own.key}}";
    Revision before = load("", "", top);
    Files.setLastModifiedTime(key, FileTime.fromMillis(0));
    Files.setLastModifiedTime(list, FileTime.fromMillis(0));
    assertThat(before.needsRestartFor(load("", "", top)))
        .containsExactly("traceback.generator.key-file");
  }
}
