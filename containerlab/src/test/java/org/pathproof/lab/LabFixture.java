package org.pathproof.lab;

import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestWatcher;
import org.pathproof.testkit.Requirements;

/** One lab for a test class, with short probe timeouts. A failing test prints edge's state. */
final class LabFixture implements BeforeAllCallback, AfterAllCallback, TestWatcher {
  private final Consumer<Network> beforeBoot;
  private Lab lab;
  Network net;

  LabFixture(Consumer<Network> beforeBoot) {
    this.beforeBoot = beforeBoot;
  }

  static void requireLab() {
    Requirements.root();
    Stream.of("bgpd", "vtysh", "nft", "ip", "ping", "curl").forEach(Requirements::program);
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    requireLab();
    lab = new Lab(Topology.read(Lab.TOPOLOGY));
    net = new Network(lab);
    net.edge().edit(Network.AGENT_CONFIG, "timeout: 1500ms", "timeout: 400ms");
    // The tests break paths more often than damping allows.
    net.edge().edit(Network.AGENT_CONFIG, "policy:\n", "policy:\n  damping: off\n");
    beforeBoot.accept(net);
    net.boot();
  }

  @Override
  public void testFailed(ExtensionContext context, Throwable cause) {
    if (net != null) {
      System.out.println(net.diagnosis());
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    if (lab != null) {
      lab.close();
    }
  }
}
