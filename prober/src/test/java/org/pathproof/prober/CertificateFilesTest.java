package org.pathproof.prober;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.IpAddress;
import org.pathproof.net.Pem;
import org.pathproof.testkit.Requirements;

class CertificateFilesTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "genrsa -traditional -out key.pem 2048, RSA PRIVATE KEY",
    "genpkey -algorithm RSA -out key.pem, PRIVATE KEY",
    "ecparam -genkey -name prime256v1 -out key.pem, EC PRIVATE KEY",
    "ecparam -genkey -name secp384r1 -noout -out key.pem, EC PRIVATE KEY"
  })
  void keysAsOpensslWritesThemCanServeAndSign(String command, String type) throws Exception {
    openssl(command);
    openssl("req -x509 -key key.pem -subj /CN=ca -addext basicConstraints=CA:true -out cert.pem");
    Authority ca = new Authority(folder.resolve("cert.pem"), folder.resolve("key.pem"));
    assertThat(ca.key()).content().contains("BEGIN " + type);
    new ServerIdentity(ca.cert(), ca.key()).close();
    Path issued = ca.issue("192.0.2.1").cert();
    assertThat(openssl("verify -CAfile cert.pem -verify_ip 192.0.2.1 " + issued)).contains("OK");
  }

  @ParameterizedTest
  @CsvSource({
    "genrsa -traditional -aes128 -passout pass:test -out key.pem 2048, encrypted",
    "genpkey -algorithm ed25519 -aes128 -pass pass:test -out key.pem, encrypted",
    "genpkey -algorithm ed25519 -out key.pem, use an EC or RSA key",
    "ecparam -name prime256v1 -out key.pem, no private key found"
  })
  void unusableKeysAreExplained(String command, String message) throws Exception {
    openssl(command);
    assertThatThrownBy(() -> Pem.privateKey(folder.resolve("key.pem")))
        .hasMessageContainingAll("key.pem", message);
  }

  @Test
  void damagedFilesGiveAnErrorThatNamesThem() throws IOException {
    Authority ca = Authority.create(folder, "lab");
    String both = Files.readString(ca.cert()) + Files.readString(ca.key());
    Path file = folder.resolve("damaged.pem");
    Random random = new Random(3);
    for (int i = 0; i < 300; i++) {
      char[] text =
          both.substring(0, random.nextInt(both.length() - 30)).concat("\n").toCharArray();
      text[random.nextInt(text.length)] = (char) random.nextInt(128);
      Files.writeString(file, new String(text));
      assertThatThrownBy(() -> Pem.keyOf(Pem.certificates(file).get(0), file, file))
          .isInstanceOf(IOException.class)
          .hasMessageStartingWith(file + ": ");
    }
  }

  @Test
  void labKeysArePrivateAndNothingIsReplaced() throws Exception {
    Authority ca = Authority.create(folder, "lab");
    Authority.Pair pair = ca.issue("192.0.2.1", "2001:db8::1");
    assertThat(
            openssl(
                "verify -x509_strict -purpose sslserver -verify_ip 2001:db8::1 -CAfile lab.pem "
                    + pair.cert()))
        .contains("OK");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(pair.key())))
        .isEqualTo("rw-------");

    String before = Files.readString(ca.cert()) + Files.readString(ca.key());
    Path fresh = folder.resolve("fresh");
    assertThatThrownBy(() -> LabCertificates.createCa("x", Duration.ofDays(1), ca.cert(), fresh))
        .hasMessageContaining("lab.pem: already exists");
    assertThatThrownBy(() -> LabCertificates.createCa("x", Duration.ofDays(1), fresh, ca.key()))
        .hasMessageContaining("lab.key: already exists");
    assertThat(fresh).doesNotExist();
    assertThat(Files.readString(ca.cert()) + Files.readString(ca.key())).isEqualTo(before);
    assertThatThrownBy(() -> new Authority(pair.cert(), pair.key()).issue("192.0.2.2"))
        .hasMessageContaining("not the certificate of a CA");
  }

  @Test
  void rememberedChainStillExpires() throws Exception {
    Authority ca = Authority.create(folder, "lab");
    X509Certificate[] chain =
        Pem.certificates(ca.issue(Duration.ofMinutes(10), "192.0.2.1").cert())
            .toArray(X509Certificate[]::new);
    AtomicReference<Instant> now = new AtomicReference<>(Instant.now());
    ValidatorTrust trust = ValidatorTrust.load(ca.cert(), now::get);
    trust.check(chain, IpAddress.parse("192.0.2.1"));
    now.set(now.get().plus(Duration.ofMinutes(11)));
    assertThatThrownBy(() -> trust.check(chain, IpAddress.parse("192.0.2.1")))
        .hasMessageContaining("expired");
  }

  private String openssl(String arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(arguments.split(" ")));
    command.add(0, Requirements.program("openssl").toString());
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
