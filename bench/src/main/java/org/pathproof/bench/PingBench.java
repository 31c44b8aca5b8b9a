package org.pathproof.bench;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pathproof.lab.Node;
import org.pathproof.lab.Shell;
import org.pathproof.model.AsPath;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "ping",
    description = "From announcements to verdicts for many targets, beside fping.")
final class PingBench extends SealedBench {
  /** fping's sequence numbers have 16 bits. */
  private static final int FPING_TARGETS = 50_000;

  private static final int PREFIXES_PER_UPDATE = 500;

  @Option(
      names = "--targets",
      paramLabel = "N",
      description = "How many (default: ${DEFAULT-VALUE}).")
  int targets = 200_000;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs of each, in turns (default: ${DEFAULT-VALUE}).")
  int runs = 3;

  @Option(
      names = "--vrps",
      required = true,
      paramLabel = "FILE",
      description = "VRPs and ASPAs, for the run with all checks.")
  Path vrps = Path.of("");

  @Override
  void prepare(Node edge, Node upstream) {
    edge.run("ip route add 29.0.0.0/8 via 192.0.2.2");
  }

  @Override
  void measure() throws IOException {
    Path list =
        Files.write(
            Path.of("/run/targets"),
            IntStream.range(0, targets)
                .mapToObj(i -> answering(i) + "," + validator(answering(i)))
                .toList());
    ByteArrayOutputStream updates = new ByteArrayOutputStream();
    for (int from = 0; from < targets; from += PREFIXES_PER_UPDATE) {
      updates.writeBytes(
          BmpMessages.announce(
              neighbor(0),
              RealTable.asn(0),
              View.PRE,
              PathAttributes.of(
                  AsPath.sequence(RealTable.asn(0), 2000 + from / PREFIXES_PER_UPDATE),
                  neighbor(0).address()),
              IntStream.range(from, Math.min(targets, from + PREFIXES_PER_UPDATE))
                  .mapToObj(SealedBench::answering)
                  .toArray(Prefix[]::new)));
    }
    Spread theirs = new Spread("%.2f s");
    Map<Checks, Spread> ours = new EnumMap<>(Checks.class);
    Map<Checks, Spread> rechecks = new EnumMap<>(Checks.class);
    for (int run = 0; run < runs; run++) {
      theirs.add(fping());
      for (Checks checks : Checks.values()) {
        try (AgentProgram agent =
                AgentProgram.start(
                    checks.settings(vrps)
                        + "probe: {rate: 10000000, recheck: 5m}\ntargets-file: "
                        + list
                        + "\nrouters: ["
                        + AgentProgram.router("edge", 1, 1)
                        + "]\n");
            Socket bmp = AgentProgram.connect(1, AgentProgram.BMP_PORT)) {
          Stopwatch watch = new Stopwatch();
          updates.writeTo(bmp.getOutputStream());
          agent.await(
              "all paths are valid", () -> agent.status().at("/verdicts/valid").asInt() == targets);
          ours.computeIfAbsent(checks, key -> new Spread("%.2f s")).add(watch.seconds());
          check(
              agent.status().at("/prober/sent").asInt() == targets,
              "pings were lost, and sent again");
          rechecks.computeIfAbsent(checks, key -> new Spread("%.2f s")).add(roundOfRechecks(agent));
        }
      }
    }
    report("%,d targets%nfping: %s", targets, theirs);
    ours.forEach(
        (checks, seconds) ->
            report(
                "pathproof, %s: %s; a later round of rechecks %s",
                checks, seconds, rechecks.getOrDefault(checks, seconds)));
  }

  /** Has the agent probe without pause, and times the third round. */
  private double roundOfRechecks(AgentProgram agent) throws IOException {
    agent.reload("recheck: 5m", "recheck: 10ms");
    agent.await("two rounds have ended", () -> AgentProgram.answeredProbes() >= 3L * targets);
    long before = AgentProgram.answeredProbes();
    Stopwatch watch = new Stopwatch();
    agent.await("another round has ended", () -> AgentProgram.answeredProbes() >= before + targets);
    double seconds = watch.seconds() * targets / (AgentProgram.answeredProbes() - before);

    check(agent.status().at("/verdicts/valid").asInt() == targets, "rechecks failed");
    return seconds;
  }

  private double fping() throws IOException {
    double seconds = 0;
    for (int from = 0; from < targets; from += FPING_TARGETS) {
      List<String> addresses =
          IntStream.range(from, Math.min(targets, from + FPING_TARGETS))
              .mapToObj(i -> validator(answering(i)).toString())
              .toList();
      Path file = Files.write(Path.of("/run/addresses"), addresses);
      Stopwatch watch = new Stopwatch();
      String alive =
          Shell.run("fping", "-a", "-i", "0", "-r", "0", "-t", "300", "-f", file.toString());
      seconds += watch.seconds();
      check(
          alive.lines().collect(Collectors.toSet()).equals(Set.copyOf(addresses)),
          "fping lost some");
    }
    return seconds;
  }
}
