package org.pathproof.rpki.ca;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.rpki.ca.Fixtures.DAY;
import static org.pathproof.rpki.ca.Fixtures.NOW;
import static org.pathproof.rpki.ca.Fixtures.RPV;
import static org.pathproof.rpki.ca.Fixtures.YEAR;
import static org.pathproof.rpki.ca.Fixtures.ranges;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.model.WholeFile;
import org.pathproof.testkit.Requirements;

/**
 * rpki-client fetches what a CA publishes by RRDP, in a network namespace that has only loopback.
 */
class RpkiClientTest {
  /** The namespace of processes ends with the shell, and takes the web server with it. */
  private static final String FETCH =
      """
      ip link set lo up
      [ -e web.pem ] || openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes \\
          -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout web.key -out web.pem
      mount --bind web.pem /etc/ssl/certs/ca-certificates.crt
      (cd out && exec openssl s_server -quiet -HTTP -accept 443 -cert ../web.pem -key ../web.key) &
      until ss -Hltn | grep -q :443; do kill -0 $!; sleep 0.02; done
      "$0" -v -c -j -s 60 -e false -t ta.tal -d cache result
      """;

  @TempDir Path dir;

  private String publishAndFetch(CertificateAuthority ca, Instant now) throws Exception {
    ca.publish(dir.resolve("public"), now, DAY);
    try (Stream<Path> paths = Files.walk(dir.resolve("public/rrdp"))) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        // openssl serves files that hold whole responses.
        Path response = dir.resolve("out").resolve(dir.resolve("public").relativize(file));
        WholeFile.writePublic(
            response,
            ("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: "
                    + Files.size(file)
                    + "\r\n\r\n")
                .getBytes(UTF_8));
        Files.write(response, Files.readAllBytes(file), StandardOpenOption.APPEND);
      }
    }
    Process process =
        new ProcessBuilder(
                "unshare",
                "--net",
                "--mount",
                "--pid",
                "--kill-child",
                "sh",
                "-ec",
                FETCH,
                Requirements.program("rpki-client").toString())
            .directory(dir.toFile())
            .redirectErrorStream(true)
            .start();
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(log).isZero();
    return log;
  }

  @Test
  void acceptsASnapshotAndThenADelta() throws Exception {
    Requirements.root();
    Requirements.program("openssl");
    // It runs as a user of its own.
    for (String folder : List.of("", "cache", "result")) {
      Files.setPosixFilePermissions(
          Files.createDirectories(dir.resolve(folder)),
          PosixFilePermissions.fromString("rwxrwxrwx"));
    }
    try (CertificateAuthority ca =
        Fixtures.newCa(dir, "rsync://localhost/repo/", "https://localhost/rrdp/")) {
      String revoked = ca.issueRoa(65009, ranges("203.0.113.0/24"), NOW, YEAR);
      ca.issueRoa(65005, ranges("203.0.113.0/24", "2001:db8::/32-48"), NOW, YEAR);
      ca.issueRpv(RPV, NOW, YEAR);
      assertThat(publishAndFetch(ca, NOW))
          .contains(
              "downloading snapshot", "Route Origin Authorizations: 2 (0 failed parse, 0 invalid)");

      ca.revoke(revoked, NOW);
      ca.issueRouter(65005, null, NOW, YEAR);
      assertThat(publishAndFetch(ca, NOW.plusSeconds(1)))
          .contains(
              "downloading 1 deltas",
              "Manifests: 1 (0 failed parse",
              "Route Origin Authorizations: 1 (0 failed parse, 0 invalid)",
              "BGPsec Router Certificates: 1")
          .doesNotContain("snapshot");
    }
    assertThat(Files.readString(dir.resolve("result/csv")))
        .hasLineCount(3)
        .contains("AS65005,203.0.113.0/24,24,", "AS65005,2001:db8::/32,48,");
    assertThat(
            new ObjectMapper()
                .readTree(dir.resolve("result/json").toFile())
                .at("/bgpsec_keys/0/asn")
                .asLong())
        .isEqualTo(65005);
  }
}
