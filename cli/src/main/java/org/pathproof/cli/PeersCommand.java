package org.pathproof.cli;

import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "peers", description = "List the routers' neighbours.")
final class PeersCommand extends Subcommand {
  @Mixin ApiClient api;

  @Option(names = "--router", paramLabel = "NAME", description = "Only this router.")
  @Nullable String router;

  @Override
  void run(PrintWriter out) throws IOException {
    api.print(api.with("router", router).get("peers"), out, peers -> print(peers, out));
  }

  private static void print(JsonNode peers, PrintWriter out) {
    Table table =
        new Table(
            out, "ROUTER", "PEER", "AS", "VIEW", "ROUTES", "VALID", "INVALID", "PENDING", "STATE");
    for (JsonNode peer : peers) {
      JsonNode verdicts = peer.path("verdicts");
      table.row(
          field(peer, "router"),
          Words.peer(peer),
          Words.peerAs(peer),
          field(peer, "checkedView"),
          field(peer, "routes"),
          field(verdicts, "valid"),
          field(verdicts, "invalid"),
          field(verdicts, "pending"),
          field(peer, "state")
              + (peer.hasNonNull("downReason") ? ": " + field(peer, "downReason") : ""));
    }
    table.flush();
  }
}
