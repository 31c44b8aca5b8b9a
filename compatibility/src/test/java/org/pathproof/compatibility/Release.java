package org.pathproof.compatibility;

import static org.pathproof.lab.Network.AGENT_CONFIG;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.pathproof.lab.Checkout;
import org.pathproof.lab.Lab;
import org.pathproof.lab.Network;
import org.pathproof.lab.Node;
import org.pathproof.lab.RouterSoftware;
import org.pathproof.lab.Topology;
import org.pathproof.testkit.Requirements;

/** A folder of {@code releases/}: what one release was given, and what it printed and stored. */
record Release(Path folder) {
  static final String ALL = "org.pathproof.compatibility.Release#all";
  static final String ETC = "/etc/pathproof";

  static Release named(String version) {
    return new Release(Checkout.file("compatibility/releases/" + version));
  }

  static List<Release> all() throws IOException {
    try (Stream<Path> folders = Files.list(named("").folder())) {
      return folders.sorted().map(Release::new).toList();
    }
  }

  Transcript transcript(Promise promise) {
    return new Transcript(folder.resolve(promise.file()), promise);
  }

  /** One node with no link, in which the release's files are installed. */
  Lab isolatedHost() {
    Requirements.root();
    Stream.of("ip", "nft", "curl").forEach(Requirements::program);
    Lab lab = new Lab(Topology.bare(List.of("host"), List.of()));
    install(lab.node("host"));
    return lab;
  }

  /** The lab, whose edge runs the router configuration that the release generated from a file. */
  Network network(RouterSoftware software, Topology topology, String config) {
    Requirements.root();
    Stream.of("bgpd", "vtysh", "nft", "ip", "ping", "curl").forEach(Requirements::program);
    Requirements.require(software.isInstalled(), "needs the router " + software);
    String startRouter = software.isBird() ? "start-bird" : "start-frr " + ETC + "/router.conf";
    Network net =
        new Network(new Lab(topology.starting("edge", "start-agent", startRouter), software));
    configure(net.edge(), config);
    net.edge().write(ETC + "/exports.conf", "");
    net.edge()
        .write(
            ETC + "/router.conf",
            transcript(Promise.ROUTER_CONFIG)
                .recorded("pathproof router-config -c " + config + " edge"));
    return net;
  }

  /** Installs the release's files, with one of them as the agent's configuration. */
  void configure(Node node, String config) {
    install(node);
    node.run("cp " + ETC + "/" + config + " " + AGENT_CONFIG);
  }

  private void install(Node node) {
    node.run("cp '" + folder + "'/etc/* " + ETC);
    unpack("keys.tar.gz", node, ETC);
  }

  void unpack(String archive, Node node, String into) {
    node.run("tar -C " + into + " -xzf '" + folder.resolve(archive) + "'");
  }

  /** Runs the release's script in a new folder {@code /run/keys}. */
  void makeKeys(Node node) {
    node.run("mkdir /run/keys && cd /run/keys && sh '" + folder.resolve("make-keys.sh") + "'");
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }
}
