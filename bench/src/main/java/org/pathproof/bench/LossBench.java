package org.pathproof.bench;

import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.pathproof.lab.Node;
import org.pathproof.lab.Shell;
import org.pathproof.lab.Wait;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "loss",
    description = "How often a working path that loses packets is marked invalid.")
final class LossBench extends SealedBench {
  private static final int PREFIXES = 1_000;
  private static final int RECHECKS = 100;

  @Option(
      names = "--percent",
      paramLabel = "N",
      description = "The loss in each direction (default: ${DEFAULT-VALUE}).")
  int percent = 5;

  @Override
  void prepare(Node edge, Node upstream) {
    for (Node node : List.of(edge, upstream)) {
      node.run(
          "nft 'table ip loss { chain in { type filter hook input priority 0; ip protocol icmp"
              + " numgen random mod 100 < "
              + percent
              + " drop; icmp type echo-reply counter; }; }'");
    }
  }

  @Override
  void measure() throws IOException {
    Set<Prefix> blamed = ConcurrentHashMap.newKeySet();
    Set<Prefix> valid = ConcurrentHashMap.newKeySet();
    try (AgentProgram agent =
            AgentProgram.start("probe: {recheck: 1s}\n" + AgentProgram.ONE_ROUTER);
        Socket bmp = AgentProgram.connect(1, AgentProgram.BMP_PORT);
        FeedClient feed = new FeedClient(AgentProgram.connect(1, AgentProgram.RTR_PORT))) {
      feed.follow((record, announced) -> (record.asn() == 0 ? blamed : valid).add(record.prefix()));
      for (int i = 0; i < PREFIXES; i++) {
        bmp.getOutputStream().write(flagged(neighbor(0), answering(i), View.PRE, 64496, 64497));
      }
      Wait.until(
          "all rechecks are answered",
          Duration.ofMinutes(20),
          () -> replies() >= PREFIXES * (RECHECKS + 1));
      check(valid.size() == PREFIXES, "only " + valid.size() + " paths were ever valid");
      report(
          "%d%% loss each way: %,d pings, %,d replies, %d of %,d paths ever marked invalid",
          percent, agent.status().at("/prober/sent").asLong(), replies(), blamed.size(), PREFIXES);
    }
  }

  private static long replies() {
    return Long.parseLong(
        Shell.run("nft", "list", "table", "loss").replaceAll("(?s).*packets (\\d+).*", "$1"));
  }
}
