package org.pathproof.rpki.ca;

import static java.nio.charset.StandardCharsets.UTF_8;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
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
import org.pathproof.rpki.rp.Validation;
import org.pathproof.testkit.Requirements;

class CertificateAuthorityTest {
  @TempDir Path dir;
  private CertificateAuthority ca;

  @BeforeEach
  void create() throws IOException {
    CertificateAuthority.create(
        dir, HELD, "rsync://localhost/repo/", "https://localhost/rrdp", OID, NOW, YEAR);
    ca = CertificateAuthority.open(dir);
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
            () ->
                CertificateAuthority.create(
                    dir, HELD, "rsync://localhost/repo/", null, OID, NOW, YEAR))
        .hasMessageContaining("already holds a CA");
    Files.writeString(dir.resolve("ca.json"), "{\"version\": 2}");
    assertThatThrownBy(() -> CertificateAuthority.open(dir))
        .hasMessageContaining("format version 2");
  }

  /** With -n it fetches nothing, and its network namespace has no link. */
  @Test
  void rpkiClientAcceptsTheRepository() throws Exception {
    Requirements.root();
    Path program = Requirements.program("rpki-client");
    ca.revoke(ca.issueRoa(65009, ranges("203.0.113.0/24"), NOW, YEAR), NOW);
    ca.issueRoa(65005, ranges("203.0.113.0/24", "2001:db8::/32-48"), NOW, YEAR);
    ca.issueRpv(RPV, NOW, YEAR);
    ca.issueRouter(65005, null, NOW, YEAR);
    ca.publish(dir.resolve("out"), NOW, DAY);
    Path cache = dir.resolve("out/rsync");
    Files.copy(
        dir.resolve("ta.cer"), Files.createDirectories(cache.resolve("ta/ta")).resolve("ta.cer"));
    Path output = Files.createDirectory(dir.resolve("result"));
    try (Stream<Path> paths = Files.walk(dir)) {
      // It runs as a user of its own.
      for (Path folder : paths.filter(Files::isDirectory).toList()) {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
      }
    }
    Process process =
        new ProcessBuilder(
                "unshare",
                "--net",
                program.toString(),
                "-n",
                "-c",
                "-t",
                dir.resolve("ta.tal").toString(),
                "-d",
                cache.toString(),
                output.toString())
            .redirectErrorStream(true)
            .start();
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(log).isZero();
    assertThat(log)
        .contains(
            "Manifests: 1 (0 failed parse",
            "Route Origin Authorizations: 1 (0 failed parse, 0 invalid)",
            "BGPsec Router Certificates: 1");
    assertThat(Files.readString(output.resolve("csv")))
        .hasLineCount(3)
        .contains("AS65005,203.0.113.0/24,24,", "AS65005,2001:db8::/32,48,");
  }
}
