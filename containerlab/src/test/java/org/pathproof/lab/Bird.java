package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Steps that the tests with BIRD on edge share. */
record Bird(Network net) {
  String show(String prefix) {
    return net.edge().attempt(net.showRoute(prefix)).output();
  }

  /** Changes the agent's configuration file, and applies what {@code router-config} then prints. */
  void reconfigure(String before, String after) {
    net.edge().edit(AGENT_CONFIG, before, after);
    assertThat(
            net.edge()
                .run(
                    "pathproof router-config -c "
                        + AGENT_CONFIG
                        + " edge >/etc/pathproof/router.conf && birdc configure"))
        .contains("Reconfigur");
  }

  void addToConfig(String line) {
    assertThat(net.edge().run("echo '" + line + "' >>/etc/bird/bird.conf && birdc configure"))
        .contains("Reconfigur");
  }

  void blackholeEverywhere(String... prefixes) {
    net.blackhole(1, prefixes);
    net.blackhole(2, prefixes);
  }

  void announceInvalid(List<String> prefixes) {
    blackholeEverywhere(prefixes.toArray(String[]::new));
    prefixes.forEach(net::announceFlagged);
    for (String prefix : prefixes) {
      net.awaitState(1, prefix, "invalid");
      net.awaitState(2, prefix, "invalid");
    }
  }

  /** The path is gone from the agent, and its record from BIRD. */
  void awaitForgotten(String prefix) {
    Wait.until(
        prefix + " is forgotten",
        () ->
            net.path(1, prefix).isMissingNode()
                && net.path(2, prefix).isMissingNode()
                && !net.edge()
                    .run("birdc show route table pathproof_feed4 table pathproof_feed6")
                    .contains(prefix));
  }

  /** Over two more probes, the path stays invalid and the feed does not change. */
  void assertSteady(String prefix) {
    long serial = serial();
    Set<String> probes = new HashSet<>();
    Wait.until(
        "the path has been probed twice more",
        () -> {
          JsonNode history = net.api("explain?prefix=" + prefix).at("/paths/0/probes");
          probes.add(history.path(history.size() - 1).path("at").asText());
          return probes.size() > 2;
        });
    assertThat(net.path(1, prefix).path("state").asText()).isEqualTo("invalid");
    assertThat(serial()).isEqualTo(serial);
  }

  private long serial() {
    return net.api("status").requiredAt("/routers/0/rtr/serial").asLong();
  }
}
