package org.pathproof.bench;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.lab.Lab;
import org.pathproof.lab.Network;
import org.pathproof.lab.Node;
import org.pathproof.lab.Topology;
import org.pathproof.lab.Wait;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "latency",
    description = "The time from an announcement over BMP to its verdict in the RTR feed.")
final class LatencyBench implements Runnable {
  private static final String CONFIG =
      """
      routers:
        - {name: edge, kind: frr, asn: 65004, address: 127.0.0.1}
      """;

  @Option(
      names = "--vrps",
      paramLabel = "FILE",
      description = "Also serve these real VRPs, whatever their age.")
  @Nullable Path vrps;

  @Override
  public void run() {
    Topology topology =
        Topology.bare(
            List.of("edge", "upstream"),
            List.of(Topology.Link.between("edge:eth1", "upstream:eth1")));
    try (Lab lab = new Lab(topology)) {
      lab.node("upstream")
          .run("ip address add 192.0.2.2/30 dev eth1 && ip route add local 10.0.0.0/8 dev lo");
      Node edge = lab.node("edge");
      edge.write(
          Network.AGENT_CONFIG,
          CONFIG
              + (vrps == null
                  ? ""
                  : "rpki: {max-age: off, vrps: ['" + vrps.toAbsolutePath() + "']}\n"));
      edge.run("ip address add 192.0.2.1/30 dev eth1 && start-agent");
      Wait.until(
          "the agent is ready",
          Duration.ofMinutes(3),
          () -> edge.attempt("curl -fs 127.0.0.1:9323/ready").succeeded());
      System.out.print(edge.run(Bench.java(LatencyRouter.class)));
    }
  }
}
