package org.pathproof.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.pathproof.lab.Lab;
import org.pathproof.lab.LabException;
import org.pathproof.lab.Node;
import org.pathproof.lab.Topology;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "analyze",
    description = "'pathproof analyze' beside 'bgpdump -m', on one MRT table.")
final class AnalyzeBench implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The table.")
  Path table = Path.of("");

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs of each, in turns (default: ${DEFAULT-VALUE}).")
  int runs = 5;

  @Override
  public Integer call() throws IOException {
    String file = "'" + table.toAbsolutePath() + "'";
    Figures ours = new Figures();
    Figures theirs = new Figures();
    try (Lab lab = new Lab(Topology.bare(List.of("edge"), List.of()))) {
      Node node = lab.node("edge");
      for (int run = 0; run < runs; run++) {
        theirs.measure(node, "bgpdump -m " + file + " >/run/printed");
        ours.measure(node, "pathproof analyze --json " + file + " >/run/report");
        long printed = Long.parseLong(node.run("wc -l </run/printed").strip());
        long read = node.json("cat /run/report").path("tableRoutes").asLong();
        if (read != printed || read == 0) {
          throw new LabException(
              "bgpdump printed " + printed + " routes, and analyze read " + read);
        }
      }
    }
    System.out.println("bgpdump -m: " + theirs + "\npathproof analyze: " + ours);
    return 0;
  }

  private static final class Figures {
    private final Spread seconds = new Spread("%.2f s");
    private final Spread cpuSeconds = new Spread("%.2f s");
    private final Spread megabytes = new Spread("%.0f MB");

    void measure(Node node, String command) {
      double[] used =
          Arrays.stream(
                  node.run(
                          "/usr/bin/time -o /run/used -f '%e %U %S %M' "
                              + command
                              + " 2>/run/errors && cat /run/used || { cat /run/errors; false; }")
                      .strip()
                      .split(" ", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      seconds.add(used[0]);
      cpuSeconds.add(used[1] + used[2]);
      megabytes.add(used[3] * 1024 / 1e6);
    }

    @Override
    public String toString() {
      return seconds + "; CPU " + cpuSeconds + "; resident " + megabytes;
    }
  }
}
