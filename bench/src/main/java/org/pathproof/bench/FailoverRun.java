package org.pathproof.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.pathproof.lab.Lab;
import org.pathproof.lab.LabException;
import org.pathproof.lab.Network;
import org.pathproof.lab.Node;
import org.pathproof.lab.RouterSoftware;
import org.pathproof.lab.Topology;
import org.pathproof.lab.Wait;
import org.pathproof.model.Prefix;

/**
 * One run: the lab's edge router between two upstreams that send a full table, and a customer whose
 * packets are counted.
 */
final class FailoverRun implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(15);
  private static final Duration PATIENCE_AFTER_FAILURE = Duration.ofMinutes(4);
  private static final Duration QUIET = Duration.ofSeconds(2);

  record Setup(String steer, boolean feed, boolean busy) {}

  /** {@code seconds} count from the failure. */
  record Sample(double seconds, double sharePercent) {}

  record Result(
      String router,
      double loadSeconds,
      double judgedSeconds,
      double movedSeconds,
      long retries,
      List<Sample> samples) {}

  private final PaperTable table;
  private final Setup setup;
  private final List<Prefix> flagged;
  private final Lab lab;
  private final Network net;
  private final List<Writer> upstreams = new ArrayList<>();

  FailoverRun(RouterSoftware software, PaperTable table, Setup setup) {
    this.table = table;
    this.setup = setup;
    flagged = table.flaggedPrefixes();
    lab = new Lab(Topology.edgeBetweenBareUpstreams(), software);
    net = new Network(lab);
  }

  Result run() throws IOException {
    start();
    long startedAt = System.nanoTime();
    for (Writer upstream : upstreams) {
      upstream.write("start\n");
      upstream.flush();
    }
    awaitSettled();
    double loadSeconds = secondsSince(startedAt);
    awaitDelivery(System.nanoTime());
    net.upstream(1).run("nft -f /run/filter");
    long failedAt = System.nanoTime();
    CompletableFuture<Double> judged =
        CompletableFuture.supplyAsync(
            () -> awaitVerdicts(failedAt), task -> new Thread(task).start());
    List<Sample> samples = awaitDelivery(failedAt);
    Wait.until(
        "the agent has seen them all move",
        PATIENCE_AFTER_FAILURE,
        () -> net.api("status").path("steered").asInt() == flagged.size());
    // They must have stayed, too.
    awaitDelivery(failedAt);
    checkOthersStayed();
    return new Result(
        routerName(),
        loadSeconds,
        judged.join(),
        samples.get(samples.size() - 1).seconds(),
        net.api("status").at("/routers/0/steering/retries").asLong(),
        samples);
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }

  private String routerName() {
    return net.edge()
        .run("sed -n 's/^ *\\(kind\\|version\\): \"*\\([^\"]*\\).*/\\2/p' " + Network.AGENT_CONFIG)
        .strip()
        .replace('\n', ' ')
        .toUpperCase(Locale.ROOT);
  }

  private void start() throws IOException {
    Node edge = net.edge();
    // Default timeouts and policy, in place of the demo's; but a failure is found within 10 s.
    edge.run(
        "sed -i -e '/^probe:/,/^routers:/c probe: {rate: 50000, recheck: 10s}\\n"
            + "routers:' -e 's/, steer: true//' "
            + Network.AGENT_CONFIG);
    edge.edit(
        Network.AGENT_CONFIG,
        "    neighbors:",
        "    steer: "
            + setup.steer()
            + (setup.feed() ? "" : "\n    rtr: off")
            + "\n    neighbors:");
    // The lab's BIRD scans the kernel far more often than one with a full table would.
    edge.run("sed -i 's/scan time [0-9]*;//' /etc/bird/bird.conf");
    net.upstream(1)
        .write(
            "/run/filter",
            flagged.stream()
                .map(Prefix::toString)
                .collect(
                    Collectors.joining(
                        ",\n",
                        "table ip filter { chain input { type filter hook input priority 0; ip"
                            + " daddr {",
                        "} drop; }; }\n")));
    lab.boot();
    net.customer()
        .run("ip address add 192.0.2.10/30 dev eth1 && ip route add default via 192.0.2.9");
    List<Process> processes = new ArrayList<>();
    for (int number = 1; number <= 2; number++) {
      Node node = net.upstream(number);
      node.run(
          "ip address add %s/30 dev eth1 && ip route add local 10.0.0.0/8 dev lo && ip route add default via 192.0.2.%d"
              .formatted(Network.neighbor(number, Network.PREFIX4), 4 * number - 3));
      processes.add(
          new ProcessBuilder(
                  node.command(
                      Bench.java(Upstream.class)
                          + " %d %d %d 2>/var/log/upstream.log"
                              .formatted(number, table.routes(), table.flagged())))
              .start());
    }
    for (Process process : processes) {
      if (!"ready".equals(process.inputReader(UTF_8).readLine())) {
        throw new LabException("an upstream did not start:\n" + net.diagnosis());
      }
      upstreams.add(process.outputWriter(UTF_8));
    }
    Wait.until(
        "the router has connected to the agent",
        () -> net.api("status").path("problems").isEmpty());
  }

  private void awaitSettled() {
    long[] heard = {-1};
    Wait.until(
        "both tables have settled",
        PATIENCE,
        () -> {
          LockSupport.parkNanos(QUIET.toNanos());
          JsonNode status = net.api("status");
          long before = heard[0];
          heard[0] =
              status.at("/routers/0/bmp/messages").asLong()
                  + status.at("/routers/0/bgp/updatesReceived").asLong();
          // The lab's other neighbours are absent, and each failed dial is reported.
          return heard[0] - before < 100
              && status.path("routes").asInt() == 2 * table.routes()
              && status.at("/verdicts/valid").asInt() == 2 * flagged.size()
              && routesVia("eth1") == table.routes();
        });
  }

  private int routesVia(String link) {
    return Integer.parseInt(
        net.edge().run("ip route show dev " + link + " root 10.0.0.0/8 | wc -l").strip());
  }

  private double awaitVerdicts(long failedAt) {
    if (setup.busy()) {
      Wait.until("a path is invalid", () -> net.api("status").at("/verdicts/invalid").asInt() > 0);
      net.edge().run("vtysh -c 'clear bgp 192.0.2.2 soft in'");
    }
    Wait.until(
        "all dead paths are invalid",
        PATIENCE_AFTER_FAILURE,
        () -> net.api("status").at("/verdicts/invalid").asInt() == flagged.size());
    return secondsSince(failedAt);
  }

  /** The customer pings every flagged prefix until it has answered. */
  private List<Sample> awaitDelivery(long since) {
    Set<String> silent =
        flagged.stream()
            .map(prefix -> PaperTable.validator(prefix).toString())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    List<Sample> samples = new ArrayList<>(List.of(new Sample(0, 0)));
    Wait.until(
        "the customer reaches every flagged prefix",
        PATIENCE_AFTER_FAILURE,
        () -> {
          net.customer().write("/run/silent", String.join("\n", silent) + "\n");
          net.customer()
              .attempt("fping -a -r 0 -i 0.02 -t 100 -f /run/silent 2>/dev/null")
              .output()
              .lines()
              .forEach(silent::remove);
          samples.add(
              new Sample(
                  secondsSince(since), 100.0 * (flagged.size() - silent.size()) / flagged.size()));
          return silent.isEmpty();
        });
    return samples;
  }

  private void checkOthersStayed() {
    int moved =
        Integer.parseInt(
            net.edge()
                .run(
                    "ip route show table all dev eth2 root 10.0.0.0/8 | cut -d' ' -f1 | sort -u |"
                        + " wc -l")
                .strip());
    if (moved != flagged.size()) {
      throw new LabException(
          moved + " prefixes go through the second upstream, and not just the dead ones");
    }
  }

  @Override
  public void close() {
    lab.close();
  }
}
