package org.pathproof.compatibility;

import static org.pathproof.lab.Network.PREFIX4;
import static org.pathproof.lab.Network.PREFIX6;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.pathproof.lab.LabException;
import org.pathproof.lab.Network;
import org.pathproof.lab.Node;
import org.pathproof.lab.RouterSoftware;
import org.pathproof.lab.Topology;
import org.pathproof.lab.Wait;
import org.pathproof.lab.WebhookSink;

/**
 * The lab with a little of everything: verdicts of each source, steering, incidents, attestation,
 * traceback, a lost session and a broken input. Its FRR has a release's generated configuration.
 */
final class BusyLab implements AutoCloseable {
  static final String OWN = "198.18.0.0/24";
  static final String TARGET = "100.64.1.0/24";
  static final String HIJACKED = "100.64.2.0/24";
  private static final String ONCE_HIJACKED = "100.64.3.0/24";

  final Network net;

  BusyLab(Release release) {
    net =
        release.network(
            RouterSoftware.FRR_10,
            Topology.forPing().starting("upstream1", "start-edge upstream1"),
            "frr.yaml");
    try {
      release.configure(net.upstream(1), "upstream1.yaml");
      net.edge().edit("/etc/frr/frr.conf", "permit ^65006$", "permit ^(65006)?$");
      WebhookSink.start(net.edge());
      net.boot();
      hijack();
      probe();
      trace();
      breakInputs();
    } catch (LabException e) {
      String diagnosis = net.diagnosis();
      close();
      throw new LabException(e.getMessage() + "\n\n" + diagnosis, e);
    }
  }

  private static void originate(Node router, String line) {
    Network.configure(router, "router bgp", "address-family ipv4", line);
  }

  /** The first incident is over, and the second goes on. */
  private void hijack() {
    originate(net.upstream(2), "network " + ONCE_HIJACKED);
    awaitEvent("opened");
    originate(net.upstream(2), "no network " + ONCE_HIJACKED);
    awaitEvent("closed");
    net.announcePlain(HIJACKED);
    net.awaitState(2, HIJACKED, "notrequested");
    originate(net.upstream(1), "network " + HIJACKED);
    net.awaitState(1, HIJACKED, "invalid");
  }

  private void awaitEvent(String event) {
    Wait.until(
        "an incident has " + event,
        () -> WebhookSink.received(net.edge()).findValuesAsText("event").contains(event));
  }

  private void probe() {
    net.origin().run("ip address add 100.64.1.1 dev lo");
    net.blackhole(1, PREFIX4);
    net.announceFlagged(PREFIX4);
    net.announcePlain(PREFIX6);
    net.announcePlain(TARGET);
    for (String prefix : List.of(PREFIX4, PREFIX6, TARGET)) {
      net.awaitState(1, prefix, prefix.equals(PREFIX4) ? "invalid" : "valid");
      net.awaitState(2, prefix, "valid");
    }
    net.awaitRoutedVia(2, PREFIX4);
  }

  /** To edge's own prefix, and to the customer's, which the collector takes for hijacked. */
  private void trace() {
    net.edge().run("ip address add 198.18.0.1 dev lo");
    originate(net.edge(), "network " + OWN);
    net.origin().run("for to in 198.18.0.1 198.51.100.1; do ip route add $to via 192.0.2.13; done");
    Wait.until(
        "the collector has heard of both",
        () -> {
          net.origin().attempt("for to in 198.18.0.1 198.51.100.1; do ping -c 1 -W 0.1 $to; done");
          JsonNode tree = net.api("traceback/tree");
          return !tree.at("/root/children").isEmpty() && !tree.path("alerts").isEmpty();
        });
  }

  private void breakInputs() {
    net.edge().write(Release.ETC + "/spare.csv", "damaged\n");
    Network.configure(net.customer(), "router bgp", "neighbor 2001:db8:0:3::1 shutdown");
    Wait.until(
        "the agent has noticed",
        () -> {
          JsonNode status = net.api("status");
          return status.at("/rpki/sources/1/problem").isTextual()
              && status.at("/routers/0/neighborsUp").asInt() == 5
              && status.at("/incidents/open").asInt() == 3
              && net.api("trends/peers").path("peers").size() == 4;
        });
  }

  @Override
  public void close() {
    net.lab().close();
  }
}
