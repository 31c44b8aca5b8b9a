package org.pathproof.lab;

import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterClassTemplateInvocationCallback;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeClassTemplateInvocationCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterInfo;
import org.pathproof.testkit.Requirements;

/** One lab for a test class, with short probe timeouts. A failing test prints edge's state. */
final class LabFixture
    implements BeforeAllCallback,
        AfterAllCallback,
        BeforeClassTemplateInvocationCallback,
        AfterClassTemplateInvocationCallback,
        AfterTestExecutionCallback {
  /** Null if the class's argument names it. */
  private final RouterSoftware software;

  private final Consumer<Network> beforeBoot;
  private Lab lab;
  Network net;

  /** This machine's FRR, with the origin feed and no steering. */
  LabFixture(Consumer<Network> beforeBoot) {
    this(
        RouterSoftware.FRR_8,
        net -> {
          net.edge().run("sed -i '/^    bgp:/d' " + Network.AGENT_CONFIG);
          beforeBoot.accept(net);
        });
  }

  LabFixture(RouterSoftware software, Consumer<Network> beforeBoot) {
    this.software = software;
    this.beforeBoot = beforeBoot;
  }

  /** For a parameterized class whose first argument is a {@link RouterSoftware}: a lab for each. */
  static LabFixture perRouter(Consumer<Network> beforeBoot) {
    return new LabFixture(null, beforeBoot);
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
  public void beforeAll(ExtensionContext context) {
    if (software != null) {
      start(software);
    }
  }

  @Override
  public void beforeClassTemplateInvocation(ExtensionContext context) {
    if (software == null) {
      start(ParameterInfo.get(context).getArguments().get(0, RouterSoftware.class));
    }
  }

  private void start(RouterSoftware edgeSoftware) {
    requireLab(edgeSoftware);
    lab = new Lab(Topology.read(Lab.TOPOLOGY), edgeSoftware);
    net = new Network(lab);
    net.edge().edit(Network.AGENT_CONFIG, "timeout: 1500ms", "timeout: 400ms");
    // The tests break paths more often than damping allows.
    net.edge().edit(Network.AGENT_CONFIG, "policy:\n", "policy:\n  damping: off\n");
    beforeBoot.accept(net);
    try {
      net.boot();
    } catch (LabException e) {
      throw new LabException(e.getMessage() + "\n\n" + net.diagnosis(), e);
    }
  }

  /** Runs before the test's own clean-up, which would hide what went wrong. */
  @Override
  public void afterTestExecution(ExtensionContext context) {
    if (context.getExecutionException().isPresent()) {
      System.out.println(net.diagnosis());
    }
  }

  @Override
  public void afterClassTemplateInvocation(ExtensionContext context) {
    if (software == null) {
      stop();
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    stop();
  }

  private void stop() {
    if (lab != null) {
      lab.close();
      lab = null;
      net = null;
    }
  }
}
