package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.model.IpAddress;
import org.pathproof.net.Pem;

class CertAndServeTest {
  @TempDir Path folder;

  /** An at sign stands for the test's folder. */
  private Outcome cli(String line) {
    return Outcome.of(
        Stream.of(line.split(" ", -1)).map(word -> word.replace("@", folder + "/")).toArray());
  }

  @BeforeEach
  void makeCertificates() {
    cli("cert ca --cert @ca.pem --key @ca.key").text();
    cli("cert issue --ca-cert @ca.pem --ca-key @ca.key --address 203.0.113.1,2001:db8::1 --cert"
            + " @s.pem --key @s.key")
        .text();
  }

  @Test
  void anIssuedCertificateNamesItsAddresses() throws Exception {
    var certificate = Pem.certificates(folder.resolve("s.pem")).get(0);
    certificate.verify(Pem.certificates(folder.resolve("ca.pem")).get(0).getPublicKey());
    assertThat(
            certificate.getSubjectAlternativeNames().stream()
                .map(name -> IpAddress.parse(name.get(1).toString()).toString()))
        .containsExactly("203.0.113.1", "2001:db8::1");
  }

  @Test
  void certNamesABadArgument() {
    String out = " --cert @new.pem --key @new.key";
    cli("cert ca --name " + "x".repeat(65) + out).assertFailed(2, "--name", "1 to 64");
    cli("cert ca --days 0" + out).assertFailed(2, "--days", "1 to 36500");
    cli("cert ca --cert @ca.pem --key @new.key").assertFailed(2, "ca.pem: already exists");
    cli("cert ca --cert @new.pem --key @absent/new.key")
        .assertFailed(2, "new.key: no such file or folder");
    cli("cert issue --address 10.0.0.1 --ca-cert @s.pem --ca-key @s.key" + out)
        .assertFailed(2, "s.pem: not the certificate of a CA");
    cli("cert issue --address 10.0.0.1 --ca-cert @ca.pem --ca-key @s.key" + out)
        .assertFailed(2, "s.key: the key does not match");
    cli("cert issue --address , --ca-cert @ca.pem --ca-key @ca.key" + out)
        .assertFailed(2, "--address");
    assertThat(folder).isDirectoryNotContaining("glob:**/new.*");
  }

  @Test
  void serveNamesABadArgumentOrATakenPort() throws IOException {
    String endpoint = Loopback.endpoint();
    String serve = "serve --listen " + endpoint;
    try (ServerSocket taken = Loopback.listen(endpoint)) {
      cli(serve + " --cert @absent.pem --key @s.key").assertFailed(2, "absent.pem: no such file");
      cli(serve + " --cert @s.key --key @s.pem").assertFailed(2, "s.key: no certificate found");
      cli(serve + " --cert @s.pem --key @ca.key").assertFailed(2, "ca.key: the key does not match");
      cli(serve + " --cert @s.pem --key @s.key --rate 0").assertFailed(2, "at least 1");
      cli(serve + " --cert @s.pem --key @s.key")
          .assertFailed(1, "port " + taken.getLocalPort(), "in use");
    }
  }
}
