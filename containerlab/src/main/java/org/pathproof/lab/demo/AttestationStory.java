package org.pathproof.lab.demo;

import static org.pathproof.lab.AsNetwork.address;
import static org.pathproof.lab.AsNetwork.asn;
import static org.pathproof.lab.AsNetwork.prefix;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.pathproof.lab.AsNetwork;
import org.pathproof.lab.LabNetwork;
import org.pathproof.lab.Network;
import org.pathproof.lab.Wait;

/**
 * AS1 to AS4 attest their routes to each other. AS5, the long way from AS1 to AS3, takes no part.
 */
final class AttestationStory implements Story {
  private static final int LAST = 4;

  private final AsNetwork net = new AsNetwork("1-2-3-4 1-5-3");
  private final Narrator narrator;

  AttestationStory(Narrator narrator) {
    this.narrator = narrator;
  }

  @Override
  public LabNetwork network() {
    return net;
  }

  @Override
  public void tell() {
    narrator.step(
        """
        Five ASes. All but as5 run an agent, and refuse forged routes.

            as1 ---- as2 ---- as3 ---- as4
               \\              /
                `--- as5 ---'\
        """);
    prepare();
    net.boot();
    Network.configure(net.node(5), "route-map OUT permit 100", "set as-path prepend 65005 65005");
    honest();
    shorten();
    originate();
    detour();
  }

  /** Each signer gets a key. The RPKI has the keys, and the ROAs of AS1 to AS4. */
  private void prepare() {
    List<String> routerKeys = new ArrayList<>();
    for (int as = 1; as < LAST; as++) {
      narrator.show(
          net.node(as),
          "pathproof attestation keygen --key /run/as.key --public-key /run/as.pub",
          "Wrote");
      String key = net.node(as).run("grep -v -- ----- /run/as.pub | tr -d '\\n'");
      String identifier =
          net.node(as)
              .run("echo " + key + " | base64 -d | tail -c 65 | sha1sum | cut -c-40")
              .strip();
      routerKeys.add(
          "{\"asn\": %d, \"ski\": \"%s\", \"pubkey\": \"%s\"}".formatted(asn(as), identifier, key));
    }
    List<String> roas =
        IntStream.rangeClosed(1, LAST)
            .mapToObj(
                as ->
                    "{\"asn\": %d, \"prefix\": \"%s\", \"maxLength\": 24}"
                        .formatted(asn(as), prefix(as)))
            .toList();
    for (int as = 1; as <= LAST; as++) {
      net.node(as)
          .write(
              "/etc/pathproof/rpki.json",
              "{\"roas\": " + roas + ", \"bgpsec_keys\": " + routerKeys + "}");
      String signing =
          "key: /run/as.key, exports: [{to: [%d], policy: OUT, bgp: {local: 127.0.0.4, remote: %s}}]"
              .formatted(asn(as + 1), address(as));
      String verifying =
          "fetch: [{asn: %d, from: \"%s:9324\"}]".formatted(asn(as - 1), address(as - 1, as));
      net.addAgent(
          as,
          """
          rpki: {vrps: [rpki.json]}
          checks: {forged: enforce}
          policy: {invalid: reject}
          """,
          ", attestation: {grace: 3s"
              + (as < LAST ? ", " + signing : "")
              + (as > 1 ? ", " + verifying : "")
              + "}",
          neighbor -> "");
    }
  }

  private void awaitAtLast(String prefix, String path, String attestation, boolean used) {
    Wait.until(
        "as4 has " + prefix + " by " + path + " as " + attestation,
        () -> {
          JsonNode route = net.api(LAST, "routes?prefix=" + prefix).path(0);
          return route.path("asPath").asText().equals(path)
              && route.path("attestation").asText().equals(attestation)
              && net.forwardsVia(LAST, prefix) == (used ? 3 : 0);
        });
  }

  private void awaitViolation(String prefix) {
    Wait.until(
        "the agent of as3 reports its router",
        () -> !net.api(3, "explain?prefix=" + prefix).path("evidence").isEmpty());
  }

  private void honest() {
    narrator.step(
        "as1 has a ROA for its prefix and signs it. Each next AS checks one signature, and signs in"
            + " turn.");
    awaitAtLast(prefix(1), "65003 65002 65001", "attested", true);
    narrator.show(net.node(LAST), "pathproof explain " + prefix(1), "Attested  attested");
  }

  private void shorten() {
    narrator.step(
        "The router of as3 drops as2 from the path. Its own agent reports that and does not sign,"
            + " so as4 refuses it.");
    Network.configure(
        net.node(3),
        "ip prefix-list VICTIM permit " + prefix(1),
        "route-map OUT permit 10",
        "match ip address prefix-list VICTIM",
        "set as-path exclude 65002");
    awaitViolation(prefix(1));
    narrator.show(net.node(3), "pathproof alerts --kind export", "improper export");
    awaitAtLast(prefix(1), "65003 65001", "forged", false);
    narrator.show(net.node(LAST), "pathproof explain " + prefix(1), "RTR: invalid");
    Network.configure(net.node(3), "no route-map OUT permit 10");
    awaitAtLast(prefix(1), "65003 65002 65001", "attested", true);
  }

  private void originate() {
    narrator.step(
        "Next it originates the prefix of as5. That has no ROA, so origin validation has nothing"
            + " against it.");
    Network.configure(net.node(3), "router bgp", "network " + prefix(5));
    awaitViolation(prefix(5));
    narrator.show(
        net.node(3), "pathproof explain " + prefix(5) + " | grep '^Alert'", "no ROA lets AS65003");
    awaitAtLast(prefix(5), "65003", "forged", false);
    narrator.show(net.node(LAST), "pathproof routes --prefix " + prefix(5), "does not vouch");
    Network.configure(net.node(3), "router bgp", "no network " + prefix(5));
  }

  private void detour() {
    narrator.step(
        "The session between as1 and as2 fails. The route now passes as5, which takes no part: it"
            + " is partial, and it works.");
    Network.configure(net.node(1), "router bgp", "neighbor " + address(2, 1) + " shutdown");
    awaitAtLast(prefix(1), "65003 65005 65005 65005 65001", "partial", true);
    narrator.show(net.node(LAST), "pathproof explain " + prefix(1), "Attested  partial");
    String ping = "ping -c 1 -W 1 " + address(1);
    Wait.until("as4 reaches as1", () -> net.node(LAST).attempt(ping).succeeded());
    narrator.show(net.node(LAST), ping, " 0% packet loss");
  }
}
