package org.pathproof.bench;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.pathproof.lab.Lab;
import org.pathproof.lab.Topology;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "sampling",
    description = "Forwarding throughput with and without traceback's sampling.")
final class SamplingBench implements Callable<Integer> {
  static final String BEYOND = "198.18.1.1";
  static final String LOOPED = "198.18.2.1";
  static final String SINK = "192.0.2.6";
  static final String LOOP = "192.0.2.10";
  private static final String LOOP_HARDWARE = "02:00:00:00:00:01";

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Pairs of runs (default: ${DEFAULT-VALUE}).")
  int runs = 45;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "The length of each run (default: ${DEFAULT-VALUE}).")
  int seconds = 1;

  @Override
  public Integer call() throws IOException {
    Topology topology =
        Topology.bare(
            List.of("source", "router", "sink"),
            List.of(
                Topology.Link.between("source:eth1", "router:eth1"),
                Topology.Link.between("router:eth2", "sink:eth1")));
    try (Lab lab = new Lab(topology)) {
      lab.node("source")
          .run(
              "ip address add 192.0.2.2/30 dev eth1 && ip route add default via 192.0.2.1 && sysctl"
                  + " -qw net.ipv4.ip_default_ttl=255");
      lab.node("sink")
          .run("ip address add " + SINK + "/30 dev eth1 && ip route add blackhole default");
      lab.node("router")
          .run(
              """
              set -e
              sysctl -qw net.ipv4.ip_forward=1
              ip address add 192.0.2.1/30 dev eth1
              ip address add 192.0.2.5/30 dev eth2
              ip route add %s via %s
              ip link add out type veth peer name back address %s
              ip link set out up
              ip link set back up
              ip address add 192.0.2.9/30 dev out
              ip address add 192.0.2.13/30 dev back
              ip neighbor add %s lladdr %3$s dev out
              ip route add %s via %4$s
              """
                  .formatted(BEYOND, SINK, LOOP_HARDWARE, LOOP, LOOPED));
      return measure(lab, "From a sender, through the router, to a sink", BEYOND)
              && measure(
                  lab,
                  "Forwarding alone: each packet circles through the router until its TTL ends",
                  LOOPED)
          ? 0
          : 1;
    }
  }

  private boolean measure(Lab lab, String title, String destination) throws IOException {
    System.out.println(title);
    Process sender =
        new ProcessBuilder(
                lab.node("source")
                    .command("exec " + Bench.java(SamplingSender.class) + " " + destination))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try {
      Process router =
          new ProcessBuilder(
                  lab.node("router")
                      .command(Bench.java(SamplingRouter.class) + " " + runs + " " + seconds))
              .inheritIO()
              .start();
      return router.onExit().join().exitValue() == 0;
    } finally {
      sender.descendants().forEach(ProcessHandle::destroyForcibly);
      sender.onExit().join();
    }
  }
}
