package org.pathproof.bgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.testkit.BgpMessages.ADD_PATH_SEND;
import static org.pathproof.testkit.BgpMessages.addPath;
import static org.pathproof.testkit.BgpMessages.message;
import static org.pathproof.testkit.BgpMessages.open;
import static org.pathproof.testkit.BgpMessages.usualOpen;
import static org.pathproof.testkit.Octets.hex;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

class OpenDecoderTest {
  private static Optional<Open> decode(byte[] message) throws BgpException {
    return OpenDecoder.decode(message, 0, message.length);
  }

  @Test
  void readsCapabilitiesAndSkipsUnknownOnes() throws BgpException {
    byte[] message =
        usualOpen(
            4_200_000_000L,
            addPath(Family.IPV4, ADD_PATH_SEND),
            addPath(Family.IPV6, 3),
            hex("4504 0001 80 03"),
            hex("f003 010203"));
    assertThat(decode(message))
        .contains(
            new Open(
                4_200_000_000L,
                180,
                IpAddress.parse("0.0.0.1"),
                true,
                Set.of(Family.IPV4, Family.IPV6),
                Set.of(Family.IPV4, Family.IPV6),
                Set.of(Family.IPV6)));
  }

  @Test
  void ipv4IsImpliedOnlyWithoutMultiprotocol() throws BgpException {
    Open plain = decode(message(1, hex("04 fde9 005a c0000201 00"))).orElseThrow();
    assertThat(plain.asn()).isEqualTo(65001);
    assertThat(plain.fourByteAs()).isFalse();
    assertThat(plain.families()).containsExactly(Family.IPV4);
    assertThat(decode(open(65001, hex("0104 0001 00 80"))).orElseThrow().families()).isEmpty();
  }

  @Test
  void readsExtendedParameters() throws BgpException {
    byte[] message = message(1, hex("04 5ba0 005a c0000201 ff ff 0009 02 0006 4104 00010000"));
    assertThat(decode(message).orElseThrow().asn()).isEqualTo(65536);
  }

  @Test
  void acceptsAnOpenWithNoBody() throws BgpException {
    assertThat(decode(message(1, new byte[0]))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "04 fde9, 1, 2",
    "03 fde9 005a c0000201 00, 2, 1",
    "04 fde9 005a c0000201 05 0200, 2, 0",
    "04 fde9 005a c0000201 02 0201, 2, 0",
    "04 fde9 005a c0000201 04 0202 4104, 2, 0",
    "04 fde9 005a c0000201 06 0204 4102 0001, 2, 0",
    "04 fde9 005a c0000201 ff ff 00, 2, 0"
  })
  void namesTheNotificationForABadOpen(String body, int code, int subcode) {
    assertThatThrownBy(() -> decode(message(1, hex(body))))
        .isInstanceOfSatisfying(
            BgpException.class,
            e ->
                assertThat(List.of(e.error().code(), e.error().subcode()))
                    .containsExactly(code, subcode));
  }
}
