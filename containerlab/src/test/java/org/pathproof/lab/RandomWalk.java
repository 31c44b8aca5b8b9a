package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.OperatorNetwork.UPSTREAMS;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Seeded failures, drains, reloads, restarts and kills in an operator's network, each held against
 * what plain BGP would do.
 */
final class RandomWalk {
  static final List<String> TARGETS = OperatorNetwork.prefixes(4, 2);

  private enum Agent {
    RUNNING,
    PAUSED,
    STOPPED,
    GONE
  }

  /** What the model knows of an upstream. */
  private static final class Upstream {
    final int number;
    final int usualPreference;
    final Set<String> dead = new TreeSet<>();
    final Set<String> withdrawn = new TreeSet<>();
    boolean drained;
    boolean down;

    Upstream(int number) {
      this.number = number;
      usualPreference = 250 - 50 * number;
    }

    int preference() {
      return drained ? 20 - number : usualPreference;
    }

    boolean offers(String prefix) {
      return !down && !withdrawn.contains(prefix);
    }
  }

  private final OperatorNetwork net;
  private final Random random;
  private final List<Upstream> upstreams = UPSTREAMS.stream().map(Upstream::new).toList();
  private Agent agent = Agent.RUNNING;
  private int attempts = 3;

  /** What the step under way must not cost a single packet, for want of any cause. */
  private final Set<String> untouched = new TreeSet<>();

  RandomWalk(OperatorNetwork net, long seed) {
    this.net = net;
    random = new Random(seed);
  }

  void walk(int steps) {
    for (int step = 1; step <= steps; step++) {
      untouched.clear();
      TARGETS.stream().filter(this::plainBgpDelivers).forEach(untouched::add);
      System.out.println("step " + step + ": " + step());
      assertThat(net.delivered(untouched))
          .as("what step %d gave no cause to lose", step)
          .containsAll(untouched);
      awaitModel();
      assertThat(net.leaks()).as("what the upstreams heard by step %d", step).isEmpty();
    }
  }

  private Optional<Upstream> best(String prefix, Predicate<Upstream> counts) {
    return upstreams.stream()
        .filter(upstream -> upstream.offers(prefix))
        .filter(counts)
        .max(Comparator.comparingInt(Upstream::preference));
  }

  private boolean plainBgpDelivers(String prefix) {
    return best(prefix, upstream -> true)
        .filter(upstream -> !upstream.dead.contains(prefix))
        .isPresent();
  }

  /**
   * The best upstream that works, if the agent is at work and there is one; otherwise plain BGP's.
   */
  private Optional<Upstream> exit(String prefix) {
    return best(prefix, upstream -> agent == Agent.RUNNING && !upstream.dead.contains(prefix))
        .or(() -> best(prefix, upstream -> true));
  }

  private void awaitModel() {
    for (String prefix : TARGETS) {
      net.awaitExit(exit(prefix).map(upstream -> upstream.number).orElse(0), prefix);
    }
    net.awaitDelivered(
        TARGETS.stream()
            .filter(
                prefix ->
                    exit(prefix).filter(upstream -> !upstream.dead.contains(prefix)).isPresent())
            .toList());
    for (String prefix : TARGETS) {
      if (exit(prefix).isEmpty()) {
        Wait.until(
            "core no longer hears " + prefix, () -> Network.bgpPaths(net.core(), prefix).isEmpty());
      }
    }
  }

  private String step() {
    Upstream upstream = upstreams.get(random.nextInt(upstreams.size()));
    String prefix = TARGETS.get(random.nextInt(TARGETS.size()));
    int dice = random.nextInt(100);
    if (agent != Agent.RUNNING && dice < 40) {
      return revive();
    }
    if (dice < 50) {
      return breakOrMend(upstream);
    }
    if (dice < 64) {
      return withdrawOrAnnounce(upstream, prefix);
    }
    if (dice < 76) {
      return drainOrRestore(upstream);
    }
    if (dice < 82) {
      return shutDownOrOpen(upstream);
    }
    if (dice < 83) {
      return restartRouter();
    }
    return agent == Agent.RUNNING ? disturbAgent() : revive();
  }

  private String breakOrMend(Upstream upstream) {
    upstream.dead.clear();
    TARGETS.stream().filter(prefix -> random.nextInt(5) < 2).forEach(upstream.dead::add);
    untouched.removeIf(prefix -> !plainBgpDelivers(prefix));
    net.blackhole(upstream.number, upstream.dead);
    return "upstream " + upstream.number + " drops " + upstream.dead;
  }

  private String withdrawOrAnnounce(Upstream upstream, String drawn) {
    String prefix = upstream.withdrawn.size() > 1 ? upstream.withdrawn.iterator().next() : drawn;
    boolean announces = !upstream.withdrawn.add(prefix) && upstream.withdrawn.remove(prefix);
    untouched.remove(prefix);
    net.announce(upstream.number, prefix, announces);
    return "upstream " + upstream.number + (announces ? " announces " : " withdraws ") + prefix;
  }

  private String drainOrRestore(Upstream upstream) {
    upstream.drained = !upstream.drained;
    untouched.removeIf(prefix -> !plainBgpDelivers(prefix));
    net.prefer(upstream.number, upstream.preference());
    return "upstream " + upstream.number + " gets the preference " + upstream.preference();
  }

  private String shutDownOrOpen(Upstream drawn) {
    Upstream upstream = upstreams.stream().filter(one -> one.down).findFirst().orElse(drawn);
    upstream.down = !upstream.down;
    untouched.clear();
    Network.configure(
        net.upstream(upstream.number),
        "router bgp",
        upstream.down ? "bgp shutdown" : "no bgp shutdown");
    return "upstream "
        + upstream.number
        + (upstream.down ? " shuts its sessions" : " opens its sessions");
  }

  private String restartRouter() {
    untouched.clear();
    net.restartRouter();
    return "edge's router is killed and started";
  }

  private String disturbAgent() {
    return switch (random.nextInt(6)) {
      case 0, 1 -> {
        net.edge().edit(AGENT_CONFIG, "attempts: " + attempts, "attempts: " + (7 - attempts));
        attempts = 7 - attempts;
        call("reload");
        yield "the agent reloads";
      }
      case 2 -> end(Agent.PAUSED, () -> call("pause"), "is paused");
      case 3 -> end(Agent.STOPPED, () -> net.signalAgent("STOP"), "stands still");
      case 4 -> end(Agent.GONE, () -> net.edge().run("stop-service agent KILL"), "is killed");
      default -> end(Agent.GONE, () -> net.edge().run("stop-service agent"), "is stopped");
    };
  }

  private String end(Agent state, Runnable action, String what) {
    agent = state;
    action.run();
    return "the agent " + what;
  }

  private String revive() {
    switch (agent) {
      case PAUSED -> call("resume");
      case STOPPED -> net.signalAgent("CONT");
      default -> net.edge().run("start-agent");
    }
    agent = Agent.RUNNING;
    return "the agent is back";
  }

  private void call(String route) {
    net.edge()
        .run(
            "curl -sSf -X POST -H \"Authorization: Bearer $(cat /var/lib/pathproof/api.token)\""
                + " http://127.0.0.1:9323/api/v1/"
                + route);
  }
}
