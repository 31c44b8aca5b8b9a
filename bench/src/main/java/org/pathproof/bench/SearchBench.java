package org.pathproof.bench;

import java.time.Duration;
import java.util.List;
import org.pathproof.lab.Lab;
import org.pathproof.lab.Network;
import org.pathproof.lab.Node;
import org.pathproof.lab.Topology;
import org.pathproof.lab.Wait;
import picocli.CommandLine.Command;

@Command(
    name = "search",
    description = "The page's searches and the metrics, on a table of two million paths.")
final class SearchBench implements Runnable {
  private static final String CONFIG =
      """
      probe: {enabled: false}
      routers:
        - {name: edge, kind: frr, asn: 65004, address: 127.0.0.1}
      """;

  @Override
  public void run() {
    try (Lab lab = new Lab(Topology.bare(List.of("edge"), List.of()))) {
      Node edge = lab.node("edge");
      edge.write(Network.AGENT_CONFIG, CONFIG);
      edge.run("start-agent");
      Wait.until(
          "the agent is ready",
          Duration.ofMinutes(1),
          () -> edge.attempt("curl -fs 127.0.0.1:9323/ready").succeeded());
      System.out.print(edge.run(Bench.java(SearchClient.class)));
    }
  }
}
