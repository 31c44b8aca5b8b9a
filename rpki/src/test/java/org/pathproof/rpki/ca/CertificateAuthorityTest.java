package org.pathproof.rpki.ca;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.rpki.ca.Fixtures.DAY;
import static org.pathproof.rpki.ca.Fixtures.HELD;
import static org.pathproof.rpki.ca.Fixtures.NOW;
import static org.pathproof.rpki.ca.Fixtures.OID;
import static org.pathproof.rpki.ca.Fixtures.RPV;
import static org.pathproof.rpki.ca.Fixtures.YEAR;
import static org.pathproof.rpki.ca.Fixtures.ranges;
import static org.pathproof.rpki.ca.Fixtures.validateLocal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import net.ripe.rpki.commons.crypto.rfc3779.ResourceExtension;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.model.Aspa;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;
import org.pathproof.model.Rpv;
import org.pathproof.model.Vrp;
import org.pathproof.rpki.object.Crl;
import org.pathproof.rpki.object.Manifest;
import org.pathproof.rpki.object.Resources;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.rpki.object.Statements;
import org.pathproof.rpki.object.Tal;
import org.pathproof.rpki.rp.Validation;

class CertificateAuthorityTest {
  @TempDir Path dir;
  private CertificateAuthority ca;

  @BeforeEach
  void create() throws IOException {
    ca = Fixtures.newCa(dir, "rsync://localhost/repo/", "https://localhost/rrdp");
  }

  @AfterEach
  void close() throws IOException {
    ca.close();
  }

  @Test
  void whatIsIssuedValidatesUntilItIsRevokedOrExpires() throws IOException {
    String rpv = ca.issueRpv(RPV, NOW, YEAR);
    ca.issueRoa(65005, ranges("2001:db8::/32-48", "203.0.113.128/25"), NOW, Duration.ofHours(1));
    ca.issueAspa(new Aspa(65005, List.of(4_200_000_000L, 65001L)), NOW, YEAR);
    String router = ca.issueRouter(65005, null, NOW, YEAR);
    ca.publish(dir.resolve("out"), NOW, DAY);

    Validation first = validateLocal(dir, NOW);
    assertThat(first.problems()).isEmpty();
    assertThat(first.complete()).isTrue();
    assertThat(first.rpvs())
        .containsExactly(
            new Rpv(Prefix.parse("203.0.113.0/24"), 25, IpAddress.parse("203.0.113.1")));
    assertThat(first.data().vrps().stream())
        .containsExactly(
            Vrp.exact(Prefix.parse("203.0.113.128/25"), 65005),
            new Vrp(Prefix.parse("2001:db8::/32"), 48, 65005));
    assertThat(first.data().aspas().values())
        .containsExactly(new Aspa(65005, List.of(65001L, 4_200_000_000L)));
    assertThat(first.data().routerKeys()).extracting(RouterKey::asn).containsExactly(65005L);
    assertThat(first.nextExpiry()).isEqualTo(NOW.plusSeconds(3600));
    for (String secret : List.of("ta.key", router + ".key")) {
      assertThat(Files.getPosixFilePermissions(dir.resolve(secret)))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    Validation expired = first.at(first.nextExpiry());
    assertThat(expired.data().vrps().size()).isZero();
    assertThat(expired.rpvs()).hasSize(1);
    assertThat(first.at(NOW.plus(DAY)).data().aspas()).isEmpty();
    assertThat(first.at(NOW.plus(DAY)).data().routerKeys()).isEmpty();

    ca.revoke(rpv, NOW);
    ca.publish(dir.resolve("out"), NOW, DAY);
    Validation later = validateLocal(dir, first.nextExpiry());
    assertThat(later.rpvs()).isEmpty();
    assertThat(later.data().vrps().size()).isZero();
    assertThat(later.data().aspas()).hasSize(1);
    assertThat(later.nextExpiry()).isEqualTo(NOW.plus(DAY));
    Path folder = dir.resolve("out/rsync/localhost/repo/ca");
    assertThat(folder.resolve(rpv)).doesNotExist();
    assertThat(
            Crl.decode(Files.readAllBytes(folder.resolve("ca.crl")))
                .x509()
                .getRevokedCertificates())
        .hasSize(1);
  }

  @Test
  void refusesWhatItDoesNotHoldAndAStateOfAnotherVersion() throws IOException {
    assertThatThrownBy(() -> ca.issueRoa(1, ranges("198.51.100.0/24"), NOW, YEAR))
        .hasMessageContaining("does not hold 198.51.100.0/24");
    ca.close();
    assertThatThrownBy(
            () -> CaFolder.create(dir, HELD, "rsync://localhost/repo/", null, OID, NOW, YEAR))
        .hasMessageContaining("already holds a CA");
    Files.writeString(dir.resolve("ca.json"), "{\"version\": 2}");
    assertThatThrownBy(() -> CertificateAuthority.open(dir))
        .hasMessageContaining("format version 2");
  }

  @Test
  void anAspaHasAtMostTenThousandProviders() throws IOException {
    Aspa most = new Aspa(65005, LongStream.rangeClosed(1, 10_000).boxed().toList());
    Aspa more = most.merge(new Aspa(65005, List.of(10_001L)));
    ca.issueAspa(most, NOW, YEAR);
    ca.publish(dir.resolve("out"), NOW, DAY);
    assertThat(validateLocal(dir, NOW).data().aspas().values()).containsExactly(most);
    assertThatThrownBy(() -> ca.issueAspa(more, NOW, YEAR))
        .hasMessageContaining("at most 10000 providers, not 10001");

    RsyncUri base = RsyncUri.parse("rsync://localhost/repo/");
    byte[] signed =
        new Signer(Fixtures.ROOT_KEY, base.resolve("ta.cer"), base, "", () -> Fixtures.OTHER_KEY)
            .sign(
                "x.asa",
                Contents.ASPA,
                Contents.aspa(more),
                2,
                Signer.Period.of(NOW, DAY),
                ResourceExtension.ofResources(Resources.parse(List.of("AS65005"))));
    assertThatThrownBy(() -> Statements.decode("x.asa", signed, OID))
        .hasMessageContaining("limit of 10000 providers");
  }

  @Test
  void aTalMayBeSavedAsUtf16() throws IOException {
    Path file = dir.resolve("ta.tal");
    Tal tal = Tal.read(file);
    Files.writeString(file, tal.text(), StandardCharsets.UTF_16);
    assertThat(Tal.read(file)).isEqualTo(tal);
  }

  @Test
  void neverPublishesBesideItsKey() {
    assertThatThrownBy(() -> ca.publish(dir.resolve("."), NOW, DAY))
        .hasMessageContaining("private key");
    assertThat(dir.resolve("rsync")).doesNotExist();
  }

  @Test
  void eachManifestIsLaterThanTheLastEvenWithinASecond() throws IOException {
    Path file = dir.resolve("out/rsync/localhost/repo/ca/ca.mft");
    ca.publish(dir.resolve("out"), NOW, DAY);
    Manifest first = Manifest.decode(Files.readAllBytes(file));
    ca.close();
    ca = CertificateAuthority.open(dir, () -> Fixtures.OTHER_KEY);
    ca.publish(dir.resolve("out"), NOW, DAY);
    assertThat(Manifest.decode(Files.readAllBytes(file)).thisUpdate()).isAfter(first.thisUpdate());
    assertThat(validateLocal(dir, NOW).problems()).isEmpty();
  }

  @Test
  void oneDamagedFileIsSaidToAffectTheWholeCa() throws IOException {
    Path file = dir.resolve("out/rsync/localhost/repo/ca").resolve(ca.issueRpv(RPV, NOW, YEAR));
    ca.publish(dir.resolve("out"), NOW, DAY);
    Files.writeString(file, "x");
    assertThat(validateLocal(dir, NOW).problems())
        .singleElement()
        .asString()
        .contains("all objects of this CA", "are dropped", "2.rpv: its hash");
    ca.publish(dir.resolve("out"), NOW, DAY);
    validateLocal(dir, NOW);
    Files.writeString(file, "x");
    assertThat(validateLocal(dir, NOW).problems())
        .singleElement()
        .asString()
        .contains("all new objects of this CA", "last good copy", "2.rpv: its hash");
  }
}
