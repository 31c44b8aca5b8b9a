package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.PREFIX4;
import static org.pathproof.lab.Network.PREFIX6;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A steered route obeys the operator's policy just as the path that it copies would. */
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource(Routers.EACH_FRR)
class FrrSteeringTest {
  // From upstream2, each is treated in its own way. They all contain the validator.
  private static final String FILTERED = "203.0.113.0/25";
  private static final String NOT_FOR_CUSTOMER = "203.0.113.0/26";
  private static final String NO_EXPORT = "203.0.113.0/27";

  private static final String POLICY =
      """
      ip prefix-list FILTERED seq 5 permit %s
      ip prefix-list NOT-FOR-CUSTOMER seq 5 permit %s
      ip prefix-list NO-EXPORT seq 5 permit %s
      bgp community-list standard PRIVATE seq 5 permit 65004:666
      route-map FROM-UPSTREAM2 deny 1
       match ip address prefix-list FILTERED
      route-map FROM-UPSTREAM2 permit 2
       match ip address prefix-list NOT-FOR-CUSTOMER
       set community 65004:666
       call PATHPROOF
      route-map FROM-UPSTREAM2 permit 3
       match ip address prefix-list NO-EXPORT
       set community no-export
       call PATHPROOF
      route-map TO-CUSTOMER deny 1
       match community PRIVATE
      route-map TO-CUSTOMER permit 2
      route-map FROM-UPSTREAM2 permit 10
       set community 65004:2
      """
          .formatted(FILTERED, NOT_FOR_CUSTOMER, NO_EXPORT);

  @RegisterExtension
  static final LabFixture LAB =
      LabFixture.probingByPing(
          net -> {
            net.edge().edit("/etc/frr/frr.conf", "route-map FROM-UPSTREAM2 permit 10\n", POLICY);
            net.edge()
                .edit(
                    "/etc/frr/frr.conf",
                    "neighbor 192.0.2.10 activate",
                    "neighbor 192.0.2.10 route-map TO-CUSTOMER out\n neighbor 192.0.2.10 activate");
          });

  @Parameter RouterSoftware software;
  private final Network net = LAB.net;

  @Test
  void exportPolicyAndImportPolicyBothStillHold() {
    net.blackhole(1, PREFIX4, PREFIX6);
    List.of(FILTERED, NOT_FOR_CUSTOMER, NO_EXPORT, PREFIX4).forEach(net::announceFlagged);
    net.awaitRoutedVia(2, PREFIX4);
    assertThat(Network.bgpPaths(net.customer(), PREFIX4).at("/0/community/string").asText())
        .as("on %s", software)
        .isEqualTo("65004:2");
    assertThat(Network.bgpPaths(net.upstream(1), PREFIX4).toString())
        .as("no leak between the upstreams")
        .doesNotContain("65004");

    for (String prefix : List.of(NOT_FOR_CUSTOMER, NO_EXPORT)) {
      Wait.until(
          prefix + " is used but not exported",
          () -> net.forwardsVia(prefix) == 2 && net.exportedVia(prefix) == 0);
    }
    net.awaitState(1, FILTERED, "invalid");
    net.awaitState(2, FILTERED, "valid");
    assertThat(net.edge().run("pathproof explain " + FILTERED))
        .contains("Steered   no: the router has not reported the valid path as accepted");
    assertThat(net.forwardsVia(FILTERED)).isEqualTo(1);
    assertThat(net.edge().run("pathproof routes --view all")).doesNotContain("127.0.0.3");
  }

  @Test
  void aSteeredRouteGoesWithTheBmpConnectionAndReturnsWithIt() {
    String connect = "bmp connect 127.0.0.1 port 11019 min-retry 500";
    net.blackhole(1, PREFIX4);
    net.announceFlagged(PREFIX4);
    net.awaitState(1, PREFIX4, "invalid");
    net.awaitRoutedVia(2, PREFIX4);

    Network.configure(net.edge(), "router bgp", "bmp targets pathproof", "no " + connect);
    try {
      net.awaitRoutedVia(1, PREFIX4);
    } finally {
      Network.configure(
          net.edge(), "router bgp", "bmp targets pathproof", connect + " max-retry 2000");
    }
    net.awaitRoutedVia(2, PREFIX4);
  }

  /** FRR 8 leaves the first routes of a session out of its post-policy view. */
  @Test
  void aPathFromASessionThatHasJustComeUpCanBeSteeredTo() {
    net.blackhole(1);
    net.announceFlagged(PREFIX6);
    net.awaitRoutedVia(1, PREFIX6);
    net.awaitState(2, PREFIX6, "valid");
    String since = net.path(2, PREFIX6).path("since").asText();
    net.upstream(2).run("vtysh -c 'clear bgp 2001:db8:0:2::1'");
    Wait.until(
        "the path is back",
        () -> !List.of("", since).contains(net.path(2, PREFIX6).path("since").asText()));
    net.blackhole(1, PREFIX4, PREFIX6);
    net.awaitRoutedVia(2, PREFIX6);
  }
}
