package org.pathproof.rpki.rp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.IpAddress;

class AddressGuardTest {
  @ParameterizedTest
  @CsvSource({
    "0.0.0.0, false",
    "127.0.0.2, false",
    "10.1.1.1, false",
    "172.31.0.1, false",
    "192.168.0.1, false",
    "169.254.1.1, false",
    "100.64.0.1, false",
    "224.0.0.1, false",
    "::1, false",
    "fe80::1, false",
    "fd00::1, false",
    "64:ff9b::a00:1, false",
    "2002:a00:1::, false",
    "172.32.0.1, true",
    "2a00::1, true"
  })
  void tellsPublicAddresses(String address, boolean expected) {
    assertThat(AddressGuard.isPublic(IpAddress.parse(address))).isEqualTo(expected);
  }
}
