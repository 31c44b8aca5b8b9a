package org.pathproof.lab;

import static org.pathproof.lab.Network.AGENT_CONFIG;

import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterClassTemplateInvocationCallback;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeClassTemplateInvocationCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterInfo;
import org.pathproof.testkit.Requirements;

/**
 * For a class that is parameterized by {@link Routers}: one lab for each router, which all its
 * tests share. Probes are quick. A failing test prints edge's state.
 */
final class LabFixture
    implements BeforeClassTemplateInvocationCallback,
        AfterClassTemplateInvocationCallback,
        AfterTestExecutionCallback {
  private final boolean tls;
  private final Consumer<Network> beforeBoot;
  Network net;

  private LabFixture(boolean tls, Consumer<Network> beforeBoot) {
    this.tls = tls;
    this.beforeBoot = beforeBoot;
  }

  static LabFixture probingByPing(Consumer<Network> beforeBoot) {
    return new LabFixture(false, beforeBoot);
  }

  static LabFixture probingByTls(Consumer<Network> beforeBoot) {
    return new LabFixture(true, beforeBoot);
  }

  /** Leaves the feed alone to act on FRR. */
  static void removeSteering(Network net) {
    net.edge().run("sed -i '/^    bgp:/d' " + AGENT_CONFIG);
  }

  static void requireLab() {
    Requirements.root();
    Stream.of("bgpd", "vtysh", "nft", "ip", "ping", "curl").forEach(Requirements::program);
  }

  static void requireLab(RouterSoftware software) {
    requireLab();
    Requirements.require(software.isInstalled(), "needs the router " + software);
  }

  @Override
  public void beforeClassTemplateInvocation(ExtensionContext context) {
    RouterSoftware software =
        ParameterInfo.get(context).getArguments().get(0, RouterSoftware.class);
    requireLab(software);
    net = new Network(new Lab(tls ? Topology.read(Lab.TOPOLOGY) : Topology.forPing(), software));
    Node edge = net.edge();
    if (!tls) {
      edge.edit(AGENT_CONFIG, "method: tls\n  trust: pki/ca.pem", "method: ping");
    }
    edge.edit(AGENT_CONFIG, "timeout: 1500ms", "timeout: 400ms");
    edge.edit(AGENT_CONFIG, "recheck: 1s", "recheck: 300ms");
    // The tests break paths more often than damping allows.
    edge.edit(AGENT_CONFIG, "policy:\n", "policy:\n  damping: off\n");
    beforeBoot.accept(net);
    try {
      net.boot();
    } catch (LabException e) {
      throw new LabException(software + ": " + e.getMessage() + "\n\n" + net.diagnosis(), e);
    }
  }

  /** Runs before the test's own clean-up, which would hide what went wrong. */
  @Override
  public void afterTestExecution(ExtensionContext context) {
    if (context.getExecutionException().isPresent()) {
      System.out.println(
          context.getDisplayName() + " failed on " + net.software() + "\n" + net.diagnosis());
    }
  }

  @Override
  public void afterClassTemplateInvocation(ExtensionContext context) {
    if (net != null) {
      net.lab().close();
      net = null;
    }
  }
}
