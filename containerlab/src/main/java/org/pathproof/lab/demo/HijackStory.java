package org.pathproof.lab.demo;

import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;

import java.util.List;
import org.pathproof.lab.Lab;
import org.pathproof.lab.LabException;
import org.pathproof.lab.LabNetwork;
import org.pathproof.lab.Network;
import org.pathproof.lab.Node;
import org.pathproof.lab.RouterSoftware;
import org.pathproof.lab.Topology;

/**
 * A forged origin passes origin validation and answers ping, but not the check that an RPV asks
 * for.
 */
final class HijackStory implements Story {
  private static final String FOLDER = "/etc/pathproof/rpki";

  private final Network net;
  private final Narrator narrator;

  HijackStory(RouterSoftware router, Narrator narrator) {
    this.net = new Network(new Lab(Topology.read(Lab.TOPOLOGY), router));
    this.narrator = narrator;
  }

  @Override
  public LabNetwork network() {
    return net;
  }

  @Override
  public void tell() {
    sign();
    net.boot();
    net.connectOrigin(1, false);
    announce();
    hijack();
  }

  private void sign() {
    narrator.step(
        "origin signs a ROA for " + PREFIX4 + ", and an RPV that names its validation server.");
    String rpv = "pathproof rpv %s --dir " + FOLDER + "/ca %s";
    for (String command :
        List.of(
            rpv.formatted(
                "init",
                "--resources " + PREFIX4 + ",AS65005 --rsync-uri rsync://origin.example/repo/"),
            rpv.formatted("issue", "--type roa --asn 65005 --prefix " + PREFIX4),
            rpv.formatted("issue", "--prefix " + PREFIX4 + " --validator 203.0.113.1"),
            rpv.formatted("publish", "--out " + FOLDER + "/public"))) {
      narrator.show(net.origin(), command + " && echo done", "done");
    }
    String archive = net.origin().run("tar -C " + FOLDER + " -cz ca/ta.tal public | base64 -w0");
    net.edge()
        .run(
            "mkdir " + FOLDER + " && echo " + archive + " | base64 -d | tar -C " + FOLDER + " -xz");
    net.edge()
        .edit(
            AGENT_CONFIG,
            "routers:",
            "rpki: {tals: [rpki/ca/ta.tal], repository: rpki/public/rsync}\nrouters:");
  }

  private void announce() {
    narrator.step(
        "origin announces the prefix through upstream2, with no community. The RPV has it"
            + " checked.");
    net.announcePlain(PREFIX4);
    net.awaitState(2, PREFIX4, "valid");
    net.awaitRoutedVia(2, PREFIX4);
    narrator.show(net.edge(), "pathproof explain " + PREFIX4, "Asked by  rpv");
  }

  private void hijack() {
    narrator.step(
        "upstream1, which edge prefers, hijacks the prefix. It forges the origin AS, takes the"
            + " server's address, and has a certificate from a CA of its own.");
    Node hijacker = net.upstream(1);
    hijacker.run(
        "ip address add 203.0.113.1 dev lo && make-certificates /run/forged >/dev/null &&"
            + " start-validator /run/forged/origin");
    Network.configure(
        hijacker,
        "route-map FORGE permit 10",
        "set as-path prepend 65005",
        "router bgp",
        "address-family ipv4",
        "network " + PREFIX4 + " route-map FORGE");
    net.awaitState(1, PREFIX4, "invalid");
    net.awaitRoutedVia(2, PREFIX4);
    narrator.step("Its route passes origin validation, and it answers ping.");
    if (!net.path(1, PREFIX4).path("rov").asText().equals("valid")) {
      throw new LabException("the forged route should have passed origin validation");
    }
    narrator.show(
        net.edge(),
        "ip route add 203.0.113.1 via 192.0.2.2 table 9; ip rule add from 192.0.2.1 to 203.0.113.1"
            + " table 9; ping -c 1 -I 192.0.2.1 203.0.113.1; ip rule delete table 9",
        "ttl=64");
    narrator.step("But it fails the TLS check, and traffic goes to the real origin.");
    narrator.show(net.edge(), "pathproof routes --prefix " + PREFIX4, "not signed by a trusted CA");
    narrator.show(net.customer(), "vtysh -c 'show bgp ipv4 " + PREFIX4 + "'", "65004 65001 65005");
    net.awaitPing(PREFIX4);
    narrator.show(net.customer(), Network.ping(PREFIX4), "ttl=62");
  }
}
