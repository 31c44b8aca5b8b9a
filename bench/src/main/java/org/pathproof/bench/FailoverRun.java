package org.pathproof.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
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
 * One run of the paper's experiment: the lab's edge router between two upstreams that send a full
 * table.
 */
final class FailoverRun implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(15);
  private static final Duration SAMPLE_PAUSE_WHILE_LOADING = Duration.ofSeconds(1);
  private static final Duration SAMPLE_PAUSE = Duration.ofMillis(100);
  private static final Duration PATIENCE_AFTER_VERDICTS = Duration.ofMinutes(2);
  private static final int WITHDRAWALS = 20;

  /** {@code seconds} count from the router's last report. */
  record Sample(double seconds, double sharePercent) {}

  /** {@code withdrawalMillis} are sorted. */
  record Result(
      String router,
      double loadSeconds,
      double judgedSeconds,
      double movedSeconds,
      List<Sample> samples,
      List<Double> withdrawalMillis) {}

  private final PaperTable table;
  private final List<Prefix> flagged;
  private final Lab lab;
  private final Network net;
  private final List<Writer> upstreams = new ArrayList<>();
  private volatile long lastReportAt;
  private volatile long judgedAt;

  FailoverRun(RouterSoftware software, PaperTable table) {
    this.table = table;
    this.flagged = table.flaggedPrefixes();
    lab = new Lab(Topology.edgeBetweenBareUpstreams(), software);
    net = new Network(lab);
  }

  Result run() throws IOException {
    start();
    long startedAt = System.nanoTime();
    for (Writer upstream : upstreams) {
      order(upstream, "start");
    }
    CompletableFuture<Void> agent = CompletableFuture.runAsync(this::watchAgent);
    NavigableMap<Long, Integer> moved = watchKernel(agent);
    checkTable();
    long lastShort =
        moved.entrySet().stream()
            .filter(sample -> sample.getValue() < flagged.size())
            .mapToLong(Map.Entry::getKey)
            .max()
            .orElse(startedAt);
    return new Result(
        net.edge()
            .run(
                "sed -n 's/^ *\\(kind\\|version\\): \"*\\([^\"]*\\).*/\\2/p' "
                    + Network.AGENT_CONFIG)
            .strip()
            .replace('\n', ' ')
            .toUpperCase(Locale.ROOT),
        -seconds(startedAt),
        seconds(judgedAt),
        seconds(moved.higherKey(lastShort)),
        moved.entrySet().stream()
            .map(
                sample ->
                    new Sample(
                        seconds(sample.getKey()), 100.0 * sample.getValue() / flagged.size()))
            .toList(),
        timeWithdrawals());
  }

  private double seconds(long nanos) {
    return (nanos - lastReportAt) / 1e9;
  }

  private void start() throws IOException {
    Node edge = net.edge();
    // Default timeouts and policy, in place of the demo's.
    edge.run(
        "sed -i '/^probe:/,/^routers:/c probe: {rate: 50000}\\nrouters:' " + Network.AGENT_CONFIG);
    // The lab's BIRD scans the kernel far more often than one with a full table would.
    edge.run("sed -i 's/scan time [0-9]*;//' /etc/bird/bird.conf");

    edge.write(
        "/run/lookups",
        flagged.stream()
            .map(prefix -> "route get fibmatch " + PaperTable.validator(prefix) + "\n")
            .collect(Collectors.joining()));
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
    net.upstream(1).run("nft -f /run/filter");
    lab.boot();
    List<Process> processes = new ArrayList<>();
    for (int number = 1; number <= 2; number++) {
      Node node = net.upstream(number);
      node.run(
          "ip address add "
              + Network.neighbor(number, Network.PREFIX4)
              + "/30 dev eth1 && ip route add local 10.0.0.0/8 dev lo");
      processes.add(
          spawn(
              node,
              Bench.java(Upstream.class)
                  + " "
                  + number
                  + " "
                  + table.routes()
                  + " "
                  + table.flagged()
                  + " 2>/var/log/upstream.log"));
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

  private static Process spawn(Node node, String script) throws IOException {
    return new ProcessBuilder(node.command(script)).start();
  }

  private static void order(Writer upstream, String line) throws IOException {
    upstream.write(line + "\n");
    upstream.flush();
  }

  /** The last report is the last new path, not the echoes that the agent's own work causes. */
  private void watchAgent() {
    Wait.until(
        "all paths are reported and judged",
        PATIENCE,
        () -> {
          long askedAt = System.nanoTime();
          JsonNode status = net.api("status");
          if (lastReportAt == 0 && status.path("routes").asInt() == 2 * table.routes()) {
            lastReportAt = askedAt;
          }
          judgedAt = System.nanoTime();
          return lastReportAt != 0
              && status.at("/verdicts/invalid").asInt() == flagged.size()
              && status.at("/verdicts/valid").asInt() == flagged.size();
        });
  }

  /**
   * Looks every flagged prefix up in the kernel, until all have moved and the whole table is there.
   */
  private NavigableMap<Long, Integer> watchKernel(CompletableFuture<Void> agent) {
    NavigableMap<Long, Integer> moved = new TreeMap<>();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (System.nanoTime() - deadline < 0) {
      boolean judged = agent.isDone();
      int count = count("ip -force -batch /run/lookups 2>/dev/null | grep -c 'dev eth2'");
      moved.put(System.nanoTime(), count);
      if (judged
          && count == flagged.size()
          && count("ip route show dev eth1 root 10.0.0.0/8 | wc -l")
              == table.routes() - flagged.size()) {
        agent.join();
        return moved;
      }
      if (judged
          && count < flagged.size()
          && System.nanoTime() - judgedAt > PATIENCE_AFTER_VERDICTS.toNanos()) {
        agent.join();
        throw new LabException(
            "all paths are judged, but the router has not moved "
                + (flagged.size() - count)
                + " prefixes; on FRR, see 'With a full table' in docs/reference/routers.md");
      }
      LockSupport.parkNanos(
          (lastReportAt == 0 ? SAMPLE_PAUSE_WHILE_LOADING : SAMPLE_PAUSE).toNanos());
    }
    throw new LabException("the prefixes did not all move:\n" + net.edge().run("pathproof status"));
  }

  private int count(String script) {
    return Integer.parseInt(net.edge().attempt(script).output().strip());
  }

  private void checkTable() {
    List<Prefix> viaSecond =
        net.edge()
            .run("ip route show dev eth2 root 10.0.0.0/8 | cut -d' ' -f1")
            .lines()
            .map(Prefix::parse)
            .sorted()
            .toList();
    if (!viaSecond.equals(flagged)) {
      throw new LabException(
          viaSecond.size()
              + " prefixes go through the second upstream, and not just the blackholed ones");
    }
  }

  /** From the second upstream's withdrawal of a valid path until the kernel no longer uses it. */
  private List<Double> timeWithdrawals() throws IOException {
    long[] reports = {-1};
    Wait.until(
        "the router has fallen quiet",
        PATIENCE,
        () -> {
          LockSupport.parkNanos(Duration.ofSeconds(5).toNanos());
          long before = reports[0];
          reports[0] = net.api("status").at("/routers/0/bmp/messages").asLong();
          // The lab's other neighbours are absent, and each failed dial is reported.
          return before >= 0 && reports[0] - before < 100;
        });
    Process monitor = spawn(net.edge(), "exec timeout 300 ip -4 monitor route");
    BufferedReader changes = monitor.inputReader(UTF_8);
    List<Double> millis = new ArrayList<>();
    for (Prefix prefix : flagged.subList(0, Math.min(WITHDRAWALS, flagged.size()))) {
      LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
      long start = System.nanoTime();
      order(upstreams.get(1), prefix.toString());
      if (changes
          .lines()
          .noneMatch(line -> line.startsWith(prefix + " ") && line.contains("dev eth1"))) {
        throw new LabException(prefix + " stayed on the withdrawn path");
      }
      millis.add((System.nanoTime() - start) / 1e6);
    }
    Collections.sort(millis);
    return millis;
  }

  @Override
  public void close() {
    lab.close();
  }
}
