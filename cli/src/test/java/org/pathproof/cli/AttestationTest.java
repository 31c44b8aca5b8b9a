package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;

/** One agent plays both sides: edge reports its Adj-RIB-Out over BMP, and core is its customer. */
class AttestationTest extends AgentFixture {
  private static final Peer PROVIDER = Peer.global(IpAddress.parse("192.0.2.2"));
  private static final Peer CUSTOMER = Peer.global(IpAddress.parse("192.0.2.10"));
  private static final Peer EDGE_AT_CORE = Peer.global(IpAddress.parse("192.0.2.9"));

  private final String attestations = Loopback.endpoint();

  @BeforeEach
  void makeFiles() throws IOException {
    keygen().text();
    Files.writeString(
        folder.resolve("vrps.csv"), "ASN,IP Prefix,Max Length\nAS65004,20.4.0.0/16,16\n");
  }

  private Outcome keygen() {
    return Outcome.of(
        "attestation",
        "keygen",
        "--key",
        folder.resolve("as.key"),
        "--public-key",
        folder.resolve("as.pub"));
  }

  @Override
  Path configure(String bmpSettings) throws IOException {
    return configureWith(
        """
        rpki: {vrps: [vrps.csv]}
        checks: {forged: enforce}
        routers:
          - name: edge
            kind: other
            asn: 65004
            address: %s
            rtr: off
            attestation:
              key: as.key
              listen: "%s"
              grace: 300ms
              clients: [{address: 127.0.0.1, asn: 65006}]
              exports: [{to: [65006]}]
          - name: core
            kind: other
            asn: 65006
            address: %s
            rtr: off
            attestation: {grace: 300ms, fetch: [{asn: 65004, from: "%2$s", key: as.pub}]}
        """
            .formatted(EDGE, attestations, CORE));
  }

  private static byte[] route(Peer peer, long peerAs, View view, String prefix, long... path) {
    return BmpMessages.announce(
        peer,
        peerAs,
        view,
        PathAttributes.of(AsPath.sequence(path), peer.address()),
        Prefix.parse(prefix));
  }

  private static void export(Socket edge, Socket core, String prefix, long... path)
      throws IOException {
    send(edge, route(CUSTOMER, 65006, View.OUT_POST, prefix, path));
    send(core, route(EDGE_AT_CORE, 65004, View.PRE, prefix, path));
  }

  private void awaitAtCore(String... routes) {
    eventually(
        () ->
            assertThat(list("routes --router core", "prefix", "attestation", "state"))
                .containsExactly(routes));
  }

  @Test
  void judgesExportsFromBmpAndForgesNothingOnceTheSignerIsBlind() throws IOException {
    start();
    Socket edge =
        connect(
            EDGE,
            bmp,
            route(PROVIDER, 65003, View.PRE, "20.1.0.0/16", 65003, 65001),
            route(PROVIDER, 65003, View.PRE, "20.2.0.0/16", 65003, 65002));
    Socket core = connect(CORE, bmp);
    export(edge, core, "20.1.0.0/16", 65004, 65003, 65001);
    export(edge, core, "20.2.0.0/16", 65004, 65002);
    export(edge, core, "20.4.0.0/16", 65004, 65004);
    send(core, route(PROVIDER, 65003, View.PRE, "20.5.0.0/16", 65003));
    awaitAtCore(
        "20.1.0.0/16 partial notrequested",
        "20.2.0.0/16 forged invalid",
        "20.4.0.0/16 attested notrequested",
        "20.5.0.0/16 unattested notrequested");
    eventually(
        () ->
            assertThat(cli("explain 20.2.0.0/16").text())
                .contains("forged check", "Alert for 20.2.0.0/16 on edge: export, high"));
    eventually(
        () ->
            assertThat(
                    cli("history 20.2.0.0/16 --router core --json")
                        .json()
                        .findValuesAsText("attestation"))
                .contains("forged"));
    assertThat(cli("status").rows())
        .contains(
            "Exports to AS65006: 2 passed, 1 violation",
            "Signing 1 connection, 0 refused",
            "Attested by AS65004: 2, 1 forged");

    edge.close();
    awaitAtCore(
        "20.1.0.0/16 unattested notrequested",
        "20.2.0.0/16 unattested notrequested",
        "20.4.0.0/16 unattested notrequested",
        "20.5.0.0/16 unattested notrequested");
  }

  @Test
  void anAcceptedRouteJustifiesItsExportEvenWithoutAPrePolicyCopy() throws IOException {
    start();
    Socket edge =
        connect(
            EDGE,
            bmp,
            route(PROVIDER, 65003, View.PRE, "20.1.0.0/16", 65003, 65001),
            route(PROVIDER, 65003, View.POST, "20.1.0.0/16", 65003),
            route(PROVIDER, 65003, View.POST, "20.2.0.0/16", 65003, 65002));
    Socket core = connect(CORE, bmp);
    export(edge, core, "20.1.0.0/16", 65004, 65003);
    export(edge, core, "20.2.0.0/16", 65004, 65003, 65002);
    awaitAtCore("20.1.0.0/16 forged invalid", "20.2.0.0/16 partial notrequested");
  }

  @Test
  void keygenKeepsTheKeySecretAndReplacesNothing() throws IOException {
    assertThat(
            PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("as.key"))))
        .isEqualTo("rw-------");
    keygen().assertFailed(2, "as.key", "already exists");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          key: as.key               | key: as.pub         | no private key found
          key: as.pub               | key: as.key         | BEGIN PUBLIC KEY
          key: as.key               | ''                  | attestation keygen
          rpki: {vrps: [vrps.csv]}  | ''                  | only with its ROA
          to: [65006]               | to: [65006, 65007]  | nobody could fetch for AS65007
          to: [65006]               | to: [65004]         | the router's own
          to: [65006]               | to: []              | name the receiving ASes
          """)
  void aFaultySectionIsRefusedWithItsRemedy(String good, String bad, String message)
      throws IOException {
    Path file = configure("");
    Outcome.of(
            "check-config",
            "-c",
            Files.writeString(file, Files.readString(file).replace(good, bad)))
        .assertFailed(2, message);
  }
}
