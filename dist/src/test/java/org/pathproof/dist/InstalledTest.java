package org.pathproof.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.pathproof.lab.Checkout;
import org.pathproof.lab.Lab;
import org.pathproof.lab.Network;
import org.pathproof.lab.Node;
import org.pathproof.lab.Shell;
import org.pathproof.lab.Topology;
import org.pathproof.lab.Wait;
import org.pathproof.testkit.Requirements;

/**
 * Installs each package in the lab's edge, whose files are an overlay in memory, and follows the
 * manual.
 */
@TestMethodOrder(MethodOrderer.MethodName.class)
class InstalledTest {
  private static final String VERSION = System.getProperty("pathproof.version");
  private static final String CONFIG = Network.AGENT_CONFIG;

  private static Lab lab;
  private static Network net;
  private static Node edge;

  @BeforeAll
  static void startRoutersWithoutPathproof() {
    Requirements.root();
    Stream.of("bgpd", "vtysh", "nft", "ip", "curl", "dpkg", "adduser", "setpriv")
        .forEach(Requirements::program);
    Topology story = Topology.read(Lab.TOPOLOGY);
    lab =
        new Lab(
            new Topology(
                story.nodes().stream()
                    .map(
                        node ->
                            new Topology.NodeSpec(
                                node.name(), node.sysctls(), node.files(), List.of()))
                    .toList(),
                story.links()));
    net = new Network(lab);
    edge = net.edge();
    edge.run(
        """
        set -e; cp '%1$s'/dist/target/pathproof_%2$s_all.deb '%1$s'/dist/target/pathproof-%2$s.tar.gz /run
        cd /; umount '%1$s' /opt/pathproof/bin/pathproof /opt/pathproof /etc/pathproof /var/lib/pathproof
        dpkg --no-triggers --purge pathproof; rm -rf /usr/local/bin/pathproof /opt/pathproof /etc/pathproof /var/lib/pathproof
        """
            .formatted(Checkout.file(""), VERSION));
    Stream.of(edge, net.upstream(1), net.upstream(2), net.origin())
        .parallel()
        .forEach(node -> node.run("start-frr"));
    net.announceFlagged(Network.PREFIX4);
    for (String link : List.of("192.0.2.0/30", "192.0.2.4/30")) {
      Wait.until(
          "origin has a route to " + link,
          () -> !Network.kernelRoute(net.origin(), link).isEmpty());
    }
  }

  @AfterAll
  static void stop() {
    if (lab != null) {
      lab.close();
    }
  }

  /** The unit's command, with the unit's user and capabilities. */
  private static String asTheService() {
    String unit = edge.run("cat /usr/lib/systemd/system/pathproof.service");
    Function<String, String> setting =
        key ->
            unit.lines()
                .filter(line -> line.startsWith(key + "="))
                .findFirst()
                .orElseThrow()
                .substring(key.length() + 1);
    String capabilities =
        "-all"
            + (" " + setting.apply("AmbientCapabilities"))
                .replace(" CAP_", ",+")
                .toLowerCase(Locale.ROOT);
    return "setpriv --reuid %1$s --regid %1$s --init-groups --no-new-privs --inh-caps %2$s --ambient-caps %2$s --bounding-set %2$s env HOME=/var/lib/pathproof %3$s"
        .formatted(setting.apply("User"), capabilities, setting.apply("ExecStart"));
  }

  private static void applyRouterConfig() {
    // FRR refuses a line for a cache that it has already, and takes the rest.
    edge.run(
        "pathproof router-config edge >/run/ours.conf && { vtysh -f /run/ours.conf || true; }");
  }

  private static void assertDoctorFails(String... findings) {
    Shell.Result doctor = edge.attempt("pathproof doctor");
    assertThat(doctor.output()).contains(findings);
    assertThat(doctor.exitCode()).isEqualTo(1);
  }

  private static void assertStartsFromItsArchive() {
    assertThat(edge.run("PATHPROOF_JAVA_OPTS=-Xlog:class+load pathproof --version"))
        .contains(
            "picocli.CommandLine$Model$CommandSpec source: shared objects file",
            "\npathproof " + VERSION + "\n");
  }

  @Test
  void debValidatesARouteAsItsOwnUser() {
    // The tests' Java need not be from a package.
    edge.run("dpkg --no-triggers --force-depends --force-unsafe-io -i /run/pathproof_*.deb");
    try {
      assertStartsFromItsArchive();
      assertThat(edge.run("pathproof router-config edge"))
          .as("the example enforces nothing")
          .contains("bmp connect")
          .doesNotContain("rpki cache", "\n set ");
      assertThat(edge.run("zcat /usr/share/man/man1/pathproof-rpv-issue.1.gz"))
          .contains("\\fB\\-\\-prefix\\fR");
      assertThat(
              edge.run(
                  "bash -c '. /usr/share/bash-completion/completions/pathproof;"
                      + " COMP_WORDS=(pathproof doc) COMP_CWORD=1 COMP_LINE=\"pathproof doc\";"
                      + " _complete_pathproof; echo ${COMPREPLY[*]}'"))
          .isEqualToIgnoringNewLines("doctor");

      edge.run("pathproof init --force -o " + CONFIG);
      edge.edit(
          CONFIG,
          "    rtr: off\n",
          "    refresh: [sh, -c, 'grep CapEff /proc/self/status >/tmp/child']\n");
      edge.run("sed -i '/refresh: .vtysh/d' " + CONFIG);
      edge.run("start-service agent 'is ready' " + asTheService());
      edge.run("sysctl -w net.ipv4.conf.eth1.rp_filter=1; ip link set eth3 down");
      assertDoctorFails(
          "the router lacks BMP",
          "soft-reconfiguration inbound",
          "net.ipv4.conf.eth1.rp_filter=0",
          "link eth3 is down");
      edge.run("sysctl -w net.ipv4.conf.eth1.rp_filter=0");

      applyRouterConfig();
      net.awaitState(1, Network.PREFIX4, "valid");
      net.awaitState(2, Network.PREFIX4, "valid");
      assertThat(edge.run("ps -o user:20= -p $(cat /run/agent.pid)"))
          .isEqualToIgnoringWhitespace("pathproof");
      net.blackhole(1, Network.PREFIX4);
      net.blackhole(2, Network.PREFIX4);
      assertThat(edge.run("pathproof recheck " + Network.PREFIX4)).contains("Probing");
      Wait.until(
          "the refresh command has run", () -> edge.attempt("test -s /tmp/child").succeeded());
      assertThat(edge.run("cat /tmp/child"))
          .as("it has no capability")
          .matches("CapEff:\\s+0+\\s*");

      edge.edit(CONFIG, "refresh: [sh,", "refresh: [vtysh,");
      assertDoctorFails("usermod -aG frrvty pathproof", "the agent lacks none");
    } finally {
      net.blackhole(1);
      net.blackhole(2);
      edge.attempt("stop-service agent");
      edge.run("dpkg --no-triggers --purge pathproof");
    }
    assertThat(
            edge.attempt(
                    "ls -d /usr/share/pathproof /etc/pathproof /var/lib/pathproof"
                        + " /var/cache/pathproof/*.jsa 2>/dev/null")
                .output())
        .isEmpty();
  }

  @Test
  void tarballValidatesARouteAndOutlivesItsArchive() {
    edge.run(
        "tar -C /opt -xzf /run/pathproof-*.tar.gz && ln -s /opt/pathproof-*/bin/pathproof"
            + " /usr/local/bin/");
    edge.run("mkdir -p /etc/pathproof && pathproof init -o " + CONFIG);
    edge.run("start-agent");
    applyRouterConfig();
    net.awaitState(2, Network.PREFIX4, "valid");

    Wait.until(
        "the first command has left an archive",
        () -> edge.attempt("test -s /opt/pathproof-*/cache/classes-[0-9]*.jsa").succeeded());
    assertStartsFromItsArchive();
    edge.run("head -c 9999 /dev/urandom | tee /opt/pathproof-*/cache/classes-*.jsa >/dev/null");
    assertThat(edge.run("pathproof --version")).isEqualTo("pathproof " + VERSION + "\n");
  }
}
