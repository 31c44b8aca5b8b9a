package org.pathproof.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "192.0.2.1, 192.0.2.1",
    "2001:DB8:0:0:0:0:0:1, 2001:db8::1",
    "2001:db8:0:1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
    "2001:0:0:1:0:0:0:1, 2001:0:0:1::1",
    "2001:db8:0:0:1:0:0:1, 2001:db8::1:0:0:1",
    "::, ::",
    "1::, 1::",
    "::ffff:192.0.2.1, ::ffff:c000:201"
  })
  void printsTheCanonicalForm(String text, String canonical) {
    assertThat(IpAddress.parse(text)).hasToString(canonical);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "localhost",
        "1.2.3",
        "1.2.3.256",
        "01.2.3.4",
        "1::2::3",
        ":::",
        "1:2:3:4:5:6:7",
        "1:2:3:4::5:6:7:8",
        "fe80::1%eth0",
        "1.2.3.4::"
      })
  void refusesWhatIsNoLiteral(String text) {
    assertThatThrownBy(() -> IpAddress.parse(text)).hasMessageContaining("is not an IP address");
  }

  @Test
  void printedAddressesAreReadBackByUsAndByTheJdk() throws Exception {
    Random random = new Random(1);
    for (int i = 0; i < 5_000; i++) {
      byte[] bytes = new byte[random.nextBoolean() ? 4 : 16];
      for (int b = 0; b < bytes.length; b++) {
        bytes[b] = (byte) (random.nextInt(3) == 0 ? random.nextInt(255) : 0);
      }
      IpAddress address = IpAddress.of(bytes);
      assertThat(IpAddress.parse(address.toString())).isEqualTo(address);
      assertThat(InetAddress.getAllByName(address.toString())[0].getAddress()).isEqualTo(bytes);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "203.0.113.1, true",
    "10.0.0.1, true",
    "2001:db8::1, true",
    "fd00::1, true",
    "0.1.2.3, false",
    "127.0.0.1, false",
    "169.254.169.254, false",
    "224.0.0.1, false",
    "255.255.255.255, false",
    "::, false",
    "::1, false",
    "::ffff:10.0.0.1, false",
    "fe80::1, false",
    "febf::1, false",
    "ff02::1, false"
  })
  void knowsOrdinaryUnicast(String text, boolean ordinary) {
    assertThat(IpAddress.parse(text).isOrdinaryUnicast()).isEqualTo(ordinary);
  }

  @Test
  void aPrefixWithHostBitsGetsTheLikelyRemedy() {
    assertThatThrownBy(() -> Prefix.parse("192.0.2.1/24"))
        .hasMessageContaining("write 192.0.2.0/24");
    assertThatThrownBy(() -> Prefix.parse("192.0.2.0/33")).hasMessageContaining("0 to 32, not 33");
    assertThatThrownBy(() -> Prefix.parse("192.0.2.0")).hasMessageContaining("is not a prefix");
  }

  @Test
  void outsideTextCannotBreakALineOrSteerATerminal() {
    assertThat(Text.printable("🙂" + Character.toString(0xe0001))).isEqualTo("🙂\\udb40\\udc01");
    assertThat(Text.printable("a\nb\u001b[2Jé")).isEqualTo("a\\u000ab\\u001b[2Jé");
  }
}
