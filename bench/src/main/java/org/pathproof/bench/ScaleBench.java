package org.pathproof.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "scale",
    description =
        "Time, memory and stalls at one and at ten times the usual size, with all checks on.")
final class ScaleBench extends SealedBench {
  private static final int NEIGHBORS = 4;
  private static final int CHECKED_PATHS = 18_000;

  @Mixin RealData data = new RealData();

  @Option(
      names = "--times",
      split = ",",
      paramLabel = "N",
      description = "The sizes (default: 1,10).")
  List<Integer> sizes = List.of(1, 10);

  @Override
  void measure() throws IOException {
    RealTable table = new RealTable(data.table);
    for (int size : sizes) {
      measure(table, NEIGHBORS * size, CHECKED_PATHS * size);
    }
  }

  private void measure(RealTable table, int neighbors, int checked) throws IOException {
    ByteArrayOutputStream flagged = new ByteArrayOutputStream();
    for (int i = 0; i < checked; i++) {
      flagged.writeBytes(
          flagged(
              neighbor(i % 2), answering(i / 2), View.PRE, RealTable.asn(i % 2), 2000 + i / 24));
    }
    List<ByteBuffer> stream = new ArrayList<>(table.stream(neighbors));
    stream.add(ByteBuffer.wrap(flagged.toByteArray()));
    long routes = (long) neighbors * table.prefixes() + checked;
    try (AgentProgram agent =
            AgentProgram.start(
                Checks.ON.settings(data.vrps)
                    + "probe: {rate: 1000000}\nrouters: ["
                    + AgentProgram.router("edge", 1, NEXT_HOPS)
                    + "]\n");
        Socket bmp = AgentProgram.connect(1, AgentProgram.BMP_PORT)) {
      Stopwatch watch = new Stopwatch();
      RealTable.send(stream, bmp);
      agent.await(
          "all routes are in, and valid",
          () -> {
            JsonNode status = agent.status();
            return status.get("routes").asLong() == routes
                && status.at("/verdicts/valid").asInt() == checked;
          });
      report(
          "%,d routes, %,d checked: %.1f s; peak resident %.0f MB; live heap %.0f MB",
          routes, checked, watch.seconds(), agent.peakMegabytes(), agent.liveHeap() / 1e6);
      try (VerdictTimer timer = new VerdictTimer(bmp)) {
        var unused = timer.time(500, CompletableFuture.completedFuture(true));
        report(
            "  a verdict, at rest: %s", timer.time(500, CompletableFuture.completedFuture(true)));
        report(
            "  during a listing of all routes: %s",
            timer.time(
                1,
                Background.run(
                    () -> {
                      Stopwatch listing = new Stopwatch();
                      try (InputStream all = AgentProgram.open("/api/v1/routes")) {
                        report(
                            "  (%,d MB in %.1f s)",
                            all.transferTo(OutputStream.nullOutputStream()) / 1_000_000,
                            listing.seconds());
                      }
                    })));
        bmp.getOutputStream().write(BmpMessages.peerDown(neighbor(0), RealTable.asn(0)));
        report(
            "  after the neighbour with half the checked paths goes down: %s",
            timer.time(500, CompletableFuture.completedFuture(true)));
        check(
            agent.status().at("/verdicts/valid").asInt() < checked,
            "the neighbour's paths are still there");
      }
    }
  }
}
