package org.pathproof.bench;

import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "latency",
    description = "The time from an announcement over BMP to its verdict in the RTR feed.")
final class LatencyBench extends SealedBench {
  private static final int ROUTES = 1_000;
  private static final int NEIGHBORS = 4;

  @Option(
      names = "--vrps",
      paramLabel = "FILE",
      description = "Turn all checks on, with these VRPs, whatever their age.")
  @Nullable Path vrps;

  @Option(
      names = "--table",
      paramLabel = "FILE",
      description = "Then have another router send this MRT table from four neighbours.")
  @Nullable Path table;

  @Override
  void measure() throws IOException {
    RealTable flood = table == null ? null : new RealTable(table);
    List<ByteBuffer> stream = flood == null ? List.of() : flood.stream(NEIGHBORS);
    System.gc();
    try (AgentProgram agent =
            AgentProgram.start(
                (vrps == null ? Checks.OFF.settings(Path.of("")) : Checks.ON.settings(vrps))
                    + "routers: ["
                    + AgentProgram.router("edge", 1, NEXT_HOPS)
                    + ", "
                    + AgentProgram.router("other", 2, NEIGHBORS)
                    + "]\n");
        Socket bmp = AgentProgram.connect(1, AgentProgram.BMP_PORT);
        Socket other = AgentProgram.connect(2, AgentProgram.BMP_PORT);
        VerdictTimer timer = new VerdictTimer(bmp)) {
      report(
          "With the ping's round trip%nfrom a cold start: %s",
          timer.time(ROUTES, CompletableFuture.completedFuture(true)));
      report("after that: %s", timer.time(ROUTES, CompletableFuture.completedFuture(true)));
      if (flood != null) {
        report(
            "while another router sends its tables: %s",
            timer.time(
                1,
                Background.run(
                    () -> {
                      RealTable.send(stream, other);
                      agent.await(
                          "all routes are in",
                          () ->
                              agent.status().at("/routers/1/routes").asInt()
                                  == NEIGHBORS * flood.prefixes());
                    })));
      }
    }
  }
}
