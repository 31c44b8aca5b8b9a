package org.pathproof.lab;

import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;
import static org.pathproof.lab.Network.PREFIX6;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** BIRD 3 with {@code input: bmp}, where a rejected route is really rejected. */
@ParameterizedClass
@EnumSource(names = {"BIRD_3", "BIRD_3_TESTING"})
class BirdBmpTest {
  private static final List<String> PREFIXES = List.of(PREFIX4, PREFIX6);

  @RegisterExtension
  static final LabFixture LAB =
      LabFixture.probingByPing(
          net ->
              net.edge()
                  .run("sed -i 's/input: bgp/input: bmp/; /^    bgp:/d'" + " " + AGENT_CONFIG));

  @Parameter RouterSoftware software;
  private final Network net = LAB.net;
  private final Bird bird = new Bird(net);

  @Test
  void aRejectedRouteStaysInSightComesBackAndIsForgottenWhenWithdrawn() {
    bird.announceInvalid(PREFIXES);
    for (String prefix : PREFIXES) {
      net.awaitRoutedVia(0, prefix);
      Wait.until(
          "BIRD has rejected both paths", () -> bird.show(prefix).contains("Network not found"));
    }
    bird.assertSteady(PREFIX4);

    net.blackhole(2);
    for (String prefix : PREFIXES) {
      net.awaitRoutedVia(2, prefix);
      net.awaitPing(prefix);
    }
    PREFIXES.forEach(net::withdraw);
    PREFIXES.forEach(bird::awaitForgotten);
  }
}
