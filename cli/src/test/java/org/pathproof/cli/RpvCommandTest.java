package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Key;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.rpki.ca.CertificateAuthority;
import org.pathproof.rpki.object.Cert;

class RpvCommandTest {
  @TempDir Path dir;

  private Outcome rpv(String words) {
    return Outcome.of(
        Stream.concat(
                Stream.of("rpv"),
                Stream.of(words.split(" ")).map(word -> word.replace("@", dir.toString())))
            .toArray());
  }

  private void init(String ca) {
    rpv("init --dir @/"
            + ca
            + " --resources 203.0.113.0/24,AS65005 --rsync-uri rsync://"
            + ca
            + ".example/repo/ --rrdp-uri https://rpki.example/")
        .text();
  }

  @Test
  void asNumbersAreReadAsTheyAreShown() {
    init("ca");
    rpv("issue --dir @/ca --type roa --asn AS0 --prefix 203.0.113.0/24").text();
    rpv("issue --dir @/ca --type aspa --asn AS65005 --provider AS65001,1.10").text();
    assertThat(rpv("show --dir @/ca").rows())
        .contains("ROA 203.0.113.0/24 AS0", "ASPA AS65005 providers AS65001 AS65546");
    assertThat(rpv("issue --dir @/ca --type router --asn x").err())
        .contains("'x' is not an AS number");
  }

  @Test
  void issueWarnsOfEntriesThatWillNotBeUsed() {
    init("ca");
    String issue = "issue --dir @/ca --prefix 203.0.113.0/25";
    assertThat(rpv(issue + " --validator 203.0.113.1").text()).contains("lasts until 2");
    assertThat(rpv(issue + " --validator 203.0.113.2").err())
        .hasLineCount(1)
        .contains("203.0.113.1", "revoke 2.rpv");
    rpv("revoke --dir @/ca 2.rpv").text();
    assertThat(rpv(issue + ",203.0.113.128/25 --validator 203.0.113.2").err())
        .hasLineCount(1)
        .contains("203.0.113.128/25 does not contain the validator");
  }

  @Test
  void publishWarnsOfAnExpiryUntilTheObjectIsRenewed() {
    init("ca");
    String issue = "issue --dir @/ca --prefix 203.0.113.0/24 --validator 203.0.113.1";
    rpv(issue + " --days 29").text();
    Outcome warned = rpv("publish --dir @/ca --out @/out");
    assertThat(warned.code()).isZero();
    assertThat(warned.err()).contains("2.rpv expires at");
    rpv(issue).text();
    rpv("publish --dir @/ca --out @/out").text();
  }

  @Test
  void publishLeavesAnotherCasRepositoryAlone() throws IOException {
    init("one");
    init("two");
    rpv("publish --dir @/one --out @/out").text();
    rpv("publish --dir @/two --out @/out").assertFailed(2, "belongs to another CA");
    assertThat(dir.resolve("out/rrdp/ta.cer")).hasSameBinaryContentAs(dir.resolve("one/ta.cer"));
    Files.delete(dir.resolve("out/rrdp/ta.cer"));
    rpv("publish --dir @/two --out @/out").text();
  }

  @Test
  void showAndVerifyNameTheWrongKindOfFile() {
    init("ca");
    rpv("publish --dir @/ca --out @/out").text();
    assertThat(rpv("show @/out/rsync/ca.example/repo/ca/ca.crl @/ca/ta.cer").text())
        .contains("ca.crl: not decoded", "CA AS65005");
    rpv("show @/ca").assertFailed(2, "is a folder", "--dir");
    rpv("verify --repository @/out/rsync --tal @/ca/ta.cer").assertFailed(2, "ta.cer: ");
    rpv("verify --repository @/out/rsync --tal @/ca/ta.tal --trust @/absent.pem")
        .assertFailed(2, "absent.pem: no such file");
  }

  @Test
  void aHolderIssuesPublishesAndRevokes() throws Exception {
    rpv("init --dir @ --resources 203.0.113.0/24,AS65005 --rsync-uri rsync://localhost/repo/")
        .text();
    assertThat(rpv("issue --dir @ --prefix 203.0.113.0/24-25 --validator 203.0.113.1").text())
        .startsWith("Issued 2.rpv.");
    rpv("issue --dir @ --type roa --asn 65005 --prefix 203.0.113.0/24").text();
    rpv("issue --dir @ --type aspa --asn 65005 --provider 65002,65001").text();
    rpv("issue --dir @ --type router --asn 65005").text();
    rpv("publish --dir @ --out @/out").text();
    String verify = "verify --tal @/ta.tal --repository @/out/rsync";
    List<String> records = rpv(verify).rows();
    assertThat(records)
        .hasSize(4)
        .startsWith(
            "RPV 203.0.113.0/24-25 validator 203.0.113.1",
            "ROA 203.0.113.0/24 AS65005",
            "ASPA AS65005 providers AS65001 AS65002");
    assertThat(rpv("show --dir @").rows()).containsAll(records);
    assertThat(rpv("show @/ta.cer @/out/rsync/localhost/repo/ca/2.rpv").rows())
        .contains("CA AS65005, 203.0.113.0/24", records.get(0));

    rpv("revoke --dir @ 2.rpv").text();
    rpv("publish --dir @ --out @/out").text();
    assertThat(rpv(verify).rows()).isEqualTo(records.subList(1, 4));
    assertThat(rpv("verify --tal @/ta.tal --repository @/absent").code()).isEqualTo(1);

    rpv("revoke --dir @ 2.rpv").assertFailed(2, "no object '2.rpv'");
    rpv("issue --dir @ --prefix 203.0.113.0/24").assertFailed(2, "needs --validator");
    rpv("issue --dir @ --prefix 203.0.113.0/25 --validator 203.0.113.200")
        .assertFailed(2, "within one of the prefixes");
    rpv("issue --dir @ --type router --asn 1").assertFailed(2, "does not hold AS1");
    rpv("publish --dir @/absent --out @/out").assertFailed(2, "holds no CA");

    aRouterMayBringItsOwnKey();
  }

  /** Goes on with the same CA, since making one is slow. */
  private void aRouterMayBringItsOwnKey() throws Exception {
    String issue = "issue --dir @ --type router --asn 65005 --router-key @/router.pem";
    KeyPair key = ecKey("secp256r1");
    save("PUBLIC", key.getPublic());
    String name = rpv(issue).text().replaceFirst("(?s)Issued (\\d+\\.cer).*", "$1");
    assertThat(dir.resolve(name + ".key")).doesNotExist();
    try (CertificateAuthority ca = CertificateAuthority.open(dir)) {
      assertThat(Cert.decode(ca.objects().get(name)).x509().getPublicKey().getEncoded())
          .isEqualTo(key.getPublic().getEncoded());
    }

    save("PRIVATE", key.getPrivate());
    assertThat(rpv(issue).err()).contains("router.pem: not an ECDSA public key");
    save("PUBLIC", ecKey("secp384r1").getPublic());
    rpv(issue).assertFailed(2, "must be ECDSA P-256");
    rpv(issue.replace("--type router", "--type roa --prefix 203.0.113.0/24"))
        .assertFailed(2, "takes no --router-key");
  }

  private static KeyPair ecKey(String curve) throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec(curve));
    return generator.generateKeyPair();
  }

  /** As a Windows shell saves a program's output. */
  private void save(String kind, Key key) throws Exception {
    Files.writeString(
        dir.resolve("router.pem"),
        "\ufeff-----BEGIN %s KEY-----\r\n%s\r\n-----END %s KEY-----\r\n"
            .formatted(kind, Base64.getMimeEncoder().encodeToString(key.getEncoded()), kind),
        StandardCharsets.UTF_16LE);
  }
}
