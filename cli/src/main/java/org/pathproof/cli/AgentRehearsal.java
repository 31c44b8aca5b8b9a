package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.pathproof.agent.Agent;
import org.pathproof.api.ApiLimits;
import org.pathproof.api.ApiServer;
import org.pathproof.api.ApiToken;
import org.pathproof.config.Config;
import org.pathproof.config.Revision;
import org.pathproof.model.AgentClock;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.routers.Drivers;
import org.pathproof.rpki.object.Storage;

/**
 * The part of the {@link Rehearsal} that runs an agent: on loopback, with probing off, in a
 * temporary folder.
 */
final class AgentRehearsal {
  private static final String CONFIG =
"""
state-dir: state
api: {listen: "127.0.0.1:%d"}
bmp: {listen: "127.0.0.1:%d"}
probe: {enabled: false}
targets: [{prefix: 203.0.113.0/24, address: 203.0.113.1}]
routers:
  - {name: edge, kind: frr, version: "8.4.4", asn: 65004, address: 127.0.0.1, rtr: {listen: "127.0.0.1:%d"}}
""";

  private AgentRehearsal() {}

  static void run(PrintWriter nowhere) throws IOException {
    Path folder = Files.createTempDirectory("pathproof");
    try {
      int api = freePort();
      Path file =
          Files.writeString(
              folder.resolve("pathproof.yaml"), CONFIG.formatted(api, freePort(), freePort()));
      Main.run(nowhere, nowhere, "router-config", "-c", file.toString(), "edge");
      Config config = Revision.load(file, Drivers.ALL, List.of()).config();
      ApiToken token = ApiToken.in(config.stateDir());
      try (Agent agent = new Agent(config, false)) {
        ApiServer.start(agent, token, ApiLimits.USUAL, CompletableFuture::new);
        agent.routers().get(0).call(AgentRehearsal::announce).join();
        for (String call : List.of("status", "routes", "explain 203.0.113.0/24")) {
          Main.run(nowhere, nowhere, (call + " --api 127.0.0.1:" + api).split(" ", -1));
        }
      }
    } finally {
      Storage.deleteTree(folder);
    }
  }

  private static long announce(RouterPolicy policy) {
    IpAddress neighbor = IpAddress.parse("192.0.2.2");
    long now = AgentClock.now();
    policy.apply(
        new RouteEvent.Announce(
            Peer.global(neighbor),
            65003,
            View.PRE,
            List.of(new Nlri(Prefix.parse("203.0.113.0/24"), 0)),
            PathAttributes.of(AsPath.sequence(65003), neighbor)),
        now);
    return policy.advance(now);
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
