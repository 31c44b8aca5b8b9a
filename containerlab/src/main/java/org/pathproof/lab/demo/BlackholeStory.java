package org.pathproof.lab.demo;

import static org.pathproof.lab.Network.PREFIX4;

import org.pathproof.lab.Lab;
import org.pathproof.lab.LabNetwork;
import org.pathproof.lab.Network;
import org.pathproof.lab.RouterSoftware;
import org.pathproof.lab.Topology;

/**
 * A route is held, proven, blackholed and healed, and then fails over to a second upstream. Each
 * step fails unless it is seen to happen.
 */
final class BlackholeStory implements Story {
  private static final String SHOW_ROUTE = "vtysh -c 'show bgp ipv4 " + PREFIX4 + "'";
  private static final String ROUTES = "pathproof routes --prefix " + PREFIX4;
  private static final String KERNEL_ROUTE = "ip route show " + PREFIX4;
  private static final String PING = Network.ping(PREFIX4);
  private static final String USUAL_TIMEOUT = "timeout: 1500ms";
  private static final String LONG_TIMEOUT = "timeout: 1m";

  private final Network net;
  private final Narrator narrator;

  BlackholeStory(RouterSoftware router, Narrator narrator) {
    this.net = new Network(new Lab(Topology.read(Lab.TOPOLOGY), router));
    this.narrator = narrator;
  }

  @Override
  public LabNetwork network() {
    return net;
  }

  @Override
  public void tell() {
    narrator.step(
        "Starting five routers: customer - edge - upstream1 or upstream2 - origin. pathproof runs"
            + " beside edge.");
    net.boot();
    net.connectOrigin(2, false);
    narrator.show(net.edge(), "pathproof status", "from 6 neighbours");
    pending();
    valid();
    blackholed();
    healed();
    secondPath();
    failover();
    failback();
  }

  private void pending() {
    narrator.step(
        "origin announces "
            + PREFIX4
            + " and asks for a check. Its server is slow, so the route is pending: edge holds it"
            + " with NO_EXPORT.");
    // The first probe must outlast the commands below, however slow this machine is.
    changeAgent(USUAL_TIMEOUT, LONG_TIMEOUT);
    net.origin().run("kill -STOP $(cat /run/validator.pid)");
    net.announceFlagged(PREFIX4);
    net.awaitState(1, PREFIX4, "pending");
    narrator.show(
        net.edge(),
        net.showRoute(PREFIX4),
        net.software().isBird() ? "(65535,65281)" : "no-export");
    narrator.show(net.customer(), SHOW_ROUTE, "not in table");
    narrator.show(net.edge(), "pathproof pending", "pending");
    changeAgent(LONG_TIMEOUT, USUAL_TIMEOUT);
  }

  private void changeAgent(String before, String after) {
    net.edge().edit(Network.AGENT_CONFIG, before, after);
    net.reloadAgent();
  }

  private void valid() {
    narrator.step("The server answers over TLS. The route is valid, and reaches the customer.");
    net.origin().run("kill -CONT $(cat /run/validator.pid)");
    awaitWorking(1);
    narrator.show(net.edge(), ROUTES, " valid");
    narrator.show(net.customer(), SHOW_ROUTE, "65004 65003 65005");
    narrator.show(net.customer(), PING, " 0% packet loss");
  }

  private void blackholed() {
    narrator.step(
        "upstream1 now drops all traffic for the prefix, but BGP stays up and still announces it.");
    net.blackhole(1, PREFIX4);
    narrator.show(net.customer(), PING, "100% packet loss");
    net.awaitState(1, PREFIX4, "invalid");
    net.awaitRoutedVia(0, PREFIX4);
    narrator.step(
        "The probes fail. The route is invalid, and leaves edge's kernel and its exports.");
    narrator.show(net.edge(), "pathproof explain " + PREFIX4, "invalid");
    narrator.show(
        net.edge(),
        net.software().isBird()
            ? "birdc show protocols upstream1_v4"
            : "vtysh -c 'show bgp neighbor 192.0.2.2' | grep 'BGP state'",
        "Established");
    narrator.show(net.customer(), SHOW_ROUTE, "not in table");
  }

  private void healed() {
    narrator.step("upstream1 is mended. A probe gets through, and the route returns.");
    net.blackhole(1);
    awaitWorking(1);
    narrator.show(net.edge(), ROUTES, " valid");
    narrator.show(net.customer(), PING, " 0% packet loss");
  }

  private void secondPath() {
    narrator.step("origin joins upstream2. Both paths are valid, and edge prefers upstream1.");
    net.connectOrigin(2, true);
    net.awaitState(2, PREFIX4, "valid");
    narrator.show(net.edge(), ROUTES, "65001 65005");
    narrator.show(net.edge(), KERNEL_ROUTE, "via " + Network.neighbor(1, PREFIX4));
  }

  private void failover() {
    narrator.step("upstream1 drops the traffic again. Plain BGP would go on sending it there.");
    net.blackhole(1, PREFIX4);
    narrator.show(net.customer(), PING, "100% packet loss");
    net.awaitState(1, PREFIX4, "invalid");
    awaitWorking(2);
    narrator.step(
        "The probes through upstream1 fail. The traffic and the customer's route move to"
            + " upstream2.");
    narrator.show(net.edge(), ROUTES, "invalid");
    narrator.show(net.edge(), net.showRoute(PREFIX4), "65001 65005");
    narrator.show(net.edge(), KERNEL_ROUTE, "via " + Network.neighbor(2, PREFIX4));
    narrator.show(net.customer(), SHOW_ROUTE, "65004 65001 65005");
    narrator.show(net.customer(), PING, " 0% packet loss");
  }

  private void failback() {
    narrator.step("upstream1 is mended, and the traffic moves back.");
    net.blackhole(1);
    awaitWorking(1);
    narrator.show(net.edge(), KERNEL_ROUTE, "via " + Network.neighbor(1, PREFIX4));
    narrator.show(net.customer(), PING, " 0% packet loss");
  }

  private void awaitWorking(int upstream) {
    net.awaitState(upstream, PREFIX4, "valid");
    net.awaitRoutedVia(upstream, PREFIX4);
    net.awaitPing(PREFIX4);
  }
}
