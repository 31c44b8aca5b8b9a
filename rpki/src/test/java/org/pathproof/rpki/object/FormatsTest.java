package org.pathproof.rpki.object;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.ripe.ipresource.IpRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.testkit.Requirements;

class FormatsTest {
  private static byte[] real(String name) throws IOException {
    return Files.readAllBytes(Requirements.data("rpki/objects/" + name));
  }

  private static List<String> lines(String name) throws IOException {
    return Statements.decode(name, real(name), "1.3.6.1.3.1").orElseThrow().lines();
  }

  @Test
  void anRpvHasTheSpecifiedBytes() throws IOException {
    RpvContent content =
        new RpvContent(
            IpAddress.parse("203.0.113.129"), List.of(PrefixRange.parse("203.0.113.128/25-26")));
    assertThat(HexFormat.of().formatHex(content.encode()))
        .isEqualTo("301d030500cb007181" + "3014301204020001" + "300c300a030507cb00718002011a");
  }

  @Test
  void randomRpvsRoundTrip() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      List<PrefixRange> ranges = new ArrayList<>();
      for (int i = random.nextInt(4); i >= 0; i--) {
        byte[] address = new byte[random.nextBoolean() ? 4 : 16];
        random.nextBytes(address);
        int length = random.nextInt(address.length * 8 + 1);
        PrefixRange range =
            new PrefixRange(
                Prefix.of(IpAddress.of(address), length),
                random.nextInt(length, address.length * 8 + 1));
        assertThat(Resources.toPrefix((IpRange) Resources.of(range.prefix())))
            .isEqualTo(range.prefix());
        ranges.add(range);
      }
      RpvContent content = new RpvContent(ranges.get(0).prefix().address(), ranges);
      assertThat(RpvContent.decode(content.encode()).entries())
          .hasSameElementsAs(content.entries());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "301d030500cb0071813014301204020003300c300a030507cb00718002011a, IPv4 or IPv6",
    "301d030500cb0071813014301204020001300c300a030507cb007180020118, maximum length",
    "301d030501cb0071803014301204020001300c300a030507cb00718002011a, whole address",
    "3009030500cb0071813000, cannot have 0",
    "301d030500cb, damaged"
  })
  void aBadRpvNamesItsRule(String hex, String rule) {
    assertThatThrownBy(() -> RpvContent.decode(HexFormat.of().parseHex(hex)))
        .isInstanceOf(BadObjectException.class)
        .hasMessageContaining(rule);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rsync://h/m/../x",
        "rsync://../m/x",
        "rsync://h//x",
        "rsync://h/m//x",
        "rsync://-e/m/",
        "rsync://u@h/m/",
        "rsync://h/m/a b",
        "rsync://h/*",
        "file:///x"
      })
  void unsafeUrisAreRefused(String uri) {
    assertThatThrownBy(() -> RsyncUri.parse(uri)).isInstanceOf(BadObjectException.class);
  }

  @Test
  void realObjectsDecode() throws IOException {
    assertThat(lines("rpki-rs/example-ripe.roa"))
        .containsExactly("ROA 2a0c:b642:fc0::/43 AS209870");
    assertThat(lines("openbsd/5m80fwYws_3FiFD7JiQjAqZ1RYQ.asa"))
        .containsExactly("ASPA AS15562 providers AS2914 AS8283 AS51088 AS206238");
    assertThat(lines("rpki-commons/GOOD-profile-15-APNIC-rpki-aspa-demo-AS1000.asa"))
        .containsExactly("ASPA AS1000 providers AS1025");
    assertThatThrownBy(() -> lines("rpki-commons/BAD-profile-13-AS211321-profile-13.asa"))
        .isInstanceOf(BadObjectException.class);
    assertThat(Statements.router(Cert.decode(real("rpki-rs/router.cer"))).lines())
        .hasSize(6003)
        .contains("router AS199664 key f5f3c2dd2b91bf154552edc0179b58dff3676b23");

    Cert anchor = Cert.decode(real("rpki-rs/ta.cer"));
    assertThat(Tal.read(Requirements.data("rpki/tal/ripe.tal")).key())
        .isEqualTo(anchor.x509().getPublicKey());
    Manifest manifest = Manifest.decode(real("rpki-rs/ta.mft"));
    manifest.cert().requireIssuedBy(anchor);
    Crl.decode(real("rpki-rs/ta.crl")).requireIssuedBy(anchor);
    assertThat(manifest.number()).isEqualTo(0x32);
    assertThat(manifest.files())
        .hasSize(2)
        .containsEntry("ripe-ncc-ta.crl", Storage.hash(real("rpki-rs/ta.crl")));
    for (String name : List.of("arin", "apnic")) {
      assertThat(Tal.read(Requirements.data("rpki/tal/" + name + ".tal")).locations())
          .allMatch(uri -> uri.getHost().endsWith(name + ".net"));
    }
  }

  @Test
  void aTruncatedObjectIsAlwaysACheckedFailure() throws IOException {
    byte[] whole = real("openbsd/5m80fwYws_3FiFD7JiQjAqZ1RYQ.asa");
    for (int length = 0; length < whole.length - 100; length += 37) {
      byte[] part = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> Statements.decode("a.asa", part, "1.3.6.1.3.1"))
          .isInstanceOf(BadObjectException.class);
    }
  }
}
