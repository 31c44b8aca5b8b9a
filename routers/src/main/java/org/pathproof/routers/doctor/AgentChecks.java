package org.pathproof.routers.doctor;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.linux.Capabilities;
import org.pathproof.linux.IcmpSocket;
import org.pathproof.model.Family;
import org.pathproof.prober.ProbeMethod;
import org.pathproof.routers.driver.Finding;
import org.pathproof.routers.driver.Findings;

/** The agent's privileges, and what it says is wrong. */
final class AgentChecks {
  private static final int FIRST_UNPRIVILEGED_PORT = 1024;

  private final Config config;
  private final Findings found;

  AgentChecks(Config config, Findings found) {
    this.config = config;
    this.found = found;
  }

  /** A running agent has tried its privileges, which need not be those of this command. */
  void ofRunning(JsonNode status) {
    found.ok("agent", "pathproof " + status.path("version").asText() + " is running");
    boolean privileged = true;
    for (JsonNode problem : status.path("problems")) {
      boolean isPrivilege = problem.asText().contains("CAP_NET_");
      privileged &= !isPrivilege;
      report(isPrivilege ? "privileges" : "agent", problem.asText());
    }
    status.path("alarms").forEach(alarm -> report("agent", alarm.asText()));
    if (privileged) {
      found.ok("privileges", "the agent lacks none");
    }
    for (JsonNode router : status.path("routers")) {
      if (router.at("/steering/unchecked").isTextual()) {
        String[] parts = router.at("/steering/unchecked").asText().split("; ", 2);
        found.add(
            Finding.Level.WARNING,
            "steering",
            router.path("name").asText() + ": " + parts[0],
            parts.length > 1 ? parts[1] : null);
      }
      if (router.path("connected").asBoolean() && router.path("routes").asLong() == 0) {
        found.warn(
            "agent",
            router.path("name").asText() + " is connected, but has reported no route",
            "see whether its sessions are up, with 'pathproof peers'");
      }
    }
    if (status.path("paused").asBoolean()) {
      found.warn("agent", "it is paused, so no verdict acts", "run 'pathproof resume'");
    }
  }

  /** The agent words a problem as what is wrong, a semicolon, and the remedy. */
  private void report(String check, String problem) {
    String[] parts = problem.split("; ", 2);
    found.add(Finding.Level.FAILURE, check, parts[0], parts.length > 1 ? parts[1] : null);
  }

  void ofAbsent(String reason) throws IOException {
    found.fail(
        "agent",
        reason.replaceFirst("; start one .*", ""),
        "start it with 'systemctl start pathproof' or 'pathproof run', or name it with --api");
    List<String> missing = new ArrayList<>();
    boolean traces = config.traceback() != null;
    if ((config.probe().enabled()
            || traces
            || config.routers().stream()
                .anyMatch(router -> router.steer() == RouterConfig.Steer.KERNEL))
        && !Capabilities.has(Capabilities.NET_ADMIN)) {
      missing.add("CAP_NET_ADMIN");
    }
    boolean pings =
        config.probe().enabled() && config.probe().settings().method() == ProbeMethod.PING;
    if ((traces && !Capabilities.has(Capabilities.NET_RAW)) || (pings && !mayPing())) {
      missing.add("CAP_NET_RAW");
    }
    if (missing.isEmpty()) {
      found.ok("privileges", "an agent started by this user would have those for probing");
    } else {
      found.warn(
          "privileges",
          "an agent started by this user would lack " + String.join(" and ", missing),
          "start it as the packaged service, which grants them, or as root");
    }
    if (listensOnLowPort()) {
      found.note(
          "privileges",
          "a port below "
              + FIRST_UNPRIVILEGED_PORT
              + " needs CAP_NET_BIND_SERVICE, which the packaged service lacks",
          "add it to AmbientCapabilities and CapabilityBoundingSet with 'systemctl edit"
              + " pathproof'");
    }
  }

  private static boolean mayPing() {
    try {
      IcmpSocket.open(Family.IPV4).close();
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private boolean listensOnLowPort() {
    List<Integer> ports = new ArrayList<>(List.of(config.bmp().listen().getPort()));
    for (RouterConfig router : config.routers()) {
      if (router.rtr() != null) {
        ports.add(router.rtr().listen().getPort());
      }
      if (router.bgp() != null && router.bgp().mode() != RouterConfig.Mode.DIAL) {
        ports.add(router.bgp().listenPort());
      }
    }
    return Collections.min(ports) < FIRST_UNPRIVILEGED_PORT;
  }
}
