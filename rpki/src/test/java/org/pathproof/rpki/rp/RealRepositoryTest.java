package org.pathproof.rpki.rp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.model.Vrp;
import org.pathproof.model.WholeFile;
import org.pathproof.rpki.object.Crl;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Statements;
import org.pathproof.testkit.Requirements;

/** Recorded repositories, read from files. Nothing is fetched. */
class RealRepositoryTest {
  private static List<RrdpXml.Element> read(String name, String root, long serial)
      throws IOException {
    List<RrdpXml.Element> elements = new ArrayList<>();
    try (InputStream in = Files.newInputStream(Requirements.data("rpki/rrdp/" + name))) {
      assertThat(
              RrdpXml.read(name.endsWith(".gz") ? new GZIPInputStream(in) : in, root, elements::add)
                  .serial())
          .isEqualTo(serial);
    }
    return elements;
  }

  @Test
  void rrdpFilesDecode() throws IOException {
    assertThat(read("ripe-notification.xml", "notification", 1742).get(0).hash())
        .startsWith("c047e305");
    assertThat(read("ripe-snapshot.xml.gz", "snapshot", 1742)).hasSize(277);
    assertThat(read("ripe-delta.xml.gz", "delta", 1739))
        .hasSize(66)
        .filteredOn(element -> element.name().equals("withdraw"))
        .hasSize(1);
  }

  @Test
  void aWholeTreeGivesAllItsRoas(@TempDir Path dir) throws IOException {
    String oid = RelyingPartySettings.DEFAULT_RPV_OID;
    Set<Vrp> published = new HashSet<>();
    Instant taken = Instant.MIN;
    for (RrdpXml.Element element : read("pilot/snapshot.xml.gz", "snapshot", 11486)) {
      RsyncUri uri = RsyncUri.parse(element.attribute("uri"));
      WholeFile.writePublic(uri.under(dir), element.content());
      Statements.decode(uri.name(), element.content(), oid)
          .ifPresent(roa -> published.addAll(roa.vrps()));
      if (uri.name().endsWith(".crl")) {
        taken = Collections.max(List.of(taken, Crl.decode(element.content()).thisUpdate()));
      }
    }
    List<Path> tals = List.of(Requirements.data("rpki/rrdp/pilot/ripe-pilot.tal"));
    try (RelyingParty party =
        new RelyingParty(
            RelyingPartySettings.read(tals, dir.resolve("cache"), dir, oid, false, null))) {
      Validation result = party.run(taken);
      // One CA publishes on a server of its own, which the snapshot does not cover.
      assertThat(result.problems())
          .singleElement()
          .asString()
          .contains("/repo/Blade/0/", "no such file");
      assertThat(result.complete()).isTrue();
      assertThat(result.data().vrps().stream())
          .hasSizeGreaterThan(250)
          .hasSameElementsAs(published);
    }
  }
}
