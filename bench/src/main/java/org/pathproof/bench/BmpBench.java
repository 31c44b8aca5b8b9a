package org.pathproof.bench;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.lab.Shell;
import org.pathproof.lab.Wait;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "bmp", description = "Taking in full tables over BMP, beside pmbmpd.")
final class BmpBench extends SealedBench {
  private static final int PEER_PORT = 1790;

  private static final int DUMP_SECONDS = 120;
  private static final int LEARNING_SECONDS_PER_TABLE = 5;

  @Mixin RealData data = new RealData();

  @Option(
      names = "--neighbors",
      paramLabel = "N",
      description = "Each sends the table (default: ${DEFAULT-VALUE}).")
  int neighbors = 4;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs of each, in turns (default: ${DEFAULT-VALUE}).")
  int runs = 3;

  @Option(names = "--alone", description = "Leave out pmbmpd.")
  boolean alone;

  private static final class Figures {
    final Spread start = new Spread("%.2f s");
    final Spread seconds = new Spread("%.2f s");
    final Spread cpu = new Spread("%.1f s");
    final Spread resident = new Spread("%.0f MB");
    final Spread heap = new Spread("%.1f");

    void add(Program program, Stopwatch watch, double cpuBefore) {
      seconds.add(watch.seconds());
      cpu.add(program.cpuSeconds() - cpuBefore);
      resident.add(program.peakMegabytes());
    }

    @Override
    public String toString() {
      return seconds + "; CPU " + cpu + "; peak resident " + resident;
    }
  }

  @Override
  void measure() throws IOException {
    RealTable table = new RealTable(data.table);
    List<ByteBuffer> stream = table.stream(neighbors);
    RealTable.Tally expected = table.expected(neighbors);
    long routes = (long) neighbors * table.prefixes();
    Spread bare = new Spread("%.2f s");
    Figures theirs = new Figures();
    Map<Checks, Figures> ours = new EnumMap<>(Checks.class);
    Figures learned = new Figures();
    byte[] model = learn(stream, routes);
    for (int run = 0; run < runs; run++) {
      bare.add(BareCopy.seconds(stream));
      for (Checks checks : Checks.values()) {
        agent(
            config(checks),
            null,
            stream,
            routes,
            expected,
            ours.computeIfAbsent(checks, key -> new Figures()));
      }
      agent(config(Checks.ON), model, stream, routes, expected, learned);
      if (!alone) {
        pmbmpd(stream, expected, theirs);
      }
    }
    report(
        "%,d routes in %,d MB%nbare copy: %s",
        routes, stream.stream().mapToLong(ByteBuffer::remaining).sum() / 1_000_000, bare);
    ours.forEach((checks, figures) -> reportAgent(checks.toString(), figures));
    reportAgent("all checks on, against a stored model", learned);
    if (!alone) {
      report("pmbmpd: %s", theirs);
    }
  }

  private static void reportAgent(String name, Figures figures) {
    report(
        "pathproof, %s: %s; live bytes a route %s; ready before that in %s",
        name, figures, figures.heap, figures.start);
  }

  private String config(Checks checks) {
    return checks.settings(data.vrps)
        + "routers: ["
        + AgentProgram.router("edge", 1, neighbors)
        + "]\n";
  }

  /**
   * A new agent believes every route. Only one that has a model runs the topology checks in full.
   */
  private byte[] learn(List<ByteBuffer> stream, long routes) throws IOException {
    try (AgentProgram agent =
            AgentProgram.start(
                "learning: {period: "
                    + LEARNING_SECONDS_PER_TABLE * neighbors
                    + "s}\n"
                    + config(Checks.ON));
        Socket bmp = AgentProgram.connect(1, AgentProgram.BMP_PORT)) {
      load(agent, stream, bmp, routes);
      check(isLearning(agent), "the learning period ended before the tables were in");
      agent.await("the learning period has ended", () -> !isLearning(agent));
      return agent.stopForModel();
    }
  }

  private static boolean isLearning(AgentProgram agent) {
    return agent.status().at("/routers/0/model/learning").asBoolean();
  }

  private static void load(AgentProgram agent, List<ByteBuffer> stream, Socket bmp, long routes)
      throws IOException {
    RealTable.send(stream, bmp);
    agent.await("all routes are in", () -> agent.status().get("routes").asLong() == routes);
  }

  private static void agent(
      String config,
      byte @Nullable [] model,
      List<ByteBuffer> stream,
      long routes,
      RealTable.Tally expected,
      Figures figures)
      throws IOException {
    Stopwatch starting = new Stopwatch();
    try (AgentProgram agent = AgentProgram.start(config, model);
        Socket bmp = AgentProgram.connect(1, AgentProgram.BMP_PORT)) {
      figures.start.add(starting.seconds());
      double cpuBefore = agent.cpuSeconds();
      Stopwatch watch = new Stopwatch();
      load(agent, stream, bmp, routes);
      figures.add(agent, watch, cpuBefore);
      check(model == null || !isLearning(agent), "the stored model is not in use");
      figures.heap.add((double) agent.liveHeap() / routes);
      try (InputStream listing = AgentProgram.open("/api/v1/routes")) {
        RealTable.Tally.of(listing, "peer", "prefix", "asPath").check("pathproof", expected);
      }
    }
  }

  /**
   * It cannot be queried, so it is done when it has read all. Its next dump to a file is what is
   * checked.
   */
  private static void pmbmpd(List<ByteBuffer> stream, RealTable.Tally expected, Figures figures)
      throws IOException {
    Path dump = Path.of("/run/pmbmpd.json");
    Path config =
        Files.writeString(
            Path.of("/run/pmbmpd.conf"),
            "bmp_daemon_ip: 127.0.0.1\nbmp_daemon_port: "
                + PEER_PORT
                + "\nbmp_dump_file: "
                + dump
                + "\nbmp_dump_refresh_time: "
                + DUMP_SECONDS
                + "\n");
    // It dumps when the clock is at a multiple of that, also in the second of its start. That must
    // not fall within the run.
    Wait.until(
        "a period has begun",
        Duration.ofSeconds(2 * DUMP_SECONDS),
        () -> (Instant.now().getEpochSecond() - 2) % DUMP_SECONDS < 30);
    try (Program peer = new Program("pmbmpd", "-f", config.toString())) {
      peer.await("pmbmpd listens", () -> peer.output().contains("waiting for BMP data"));
      try (Socket bmp = AgentProgram.connect(1, PEER_PORT)) {
        Stopwatch watch = new Stopwatch();
        RealTable.send(stream, bmp);
        peer.await("pmbmpd has read all", BmpBench::queuesAreEmpty);
        figures.add(peer, watch, 0);
        check(
            !peer.output().contains("Dumping"),
            "pmbmpd began a dump while it was being timed:\n" + peer.output());

        peer.await(
            "pmbmpd has dumped its table",
            () -> peer.output().contains("Dumping BMP tables - END"));
        try (InputStream listing = Files.newInputStream(dump)) {
          RealTable.Tally.of(listing, "peer_ip", "ip_prefix", "as_path").check("pmbmpd", expected);
        }
        Files.delete(dump);
      }
    }
  }

  private static boolean queuesAreEmpty() {
    return Shell.run(
            "ss",
            "-Htn",
            "state",
            "established",
            "sport",
            "=",
            ":" + PEER_PORT,
            "or",
            "dport",
            "=",
            ":" + PEER_PORT)
        .lines()
        .allMatch(line -> line.matches("0 +0 .*"));
  }
}
