package org.pathproof.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.pathproof.lab.Shell;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "rtr", description = "Full syncs of the real VRPs, beside StayRTR.")
final class RtrBench extends SealedBench {
  private static final int PEER_PORT = 8282;
  private static final int SYNCS = 5;
  private static final int CLIENTS = 100;

  @Option(
      names = "--vrps",
      required = true,
      paramLabel = "FILE",
      description = "VRPs, as rpki-client writes them in JSON; plain or packed with bzip2.")
  Path vrps = Path.of("");

  @Option(
      names = "--stayrtr",
      paramLabel = "PROGRAM",
      description = "Its path (default: ${DEFAULT-VALUE}).")
  String stayrtr = "/var/cache/pathproof/stayrtr-13/usr/bin/stayrtr";

  @Option(names = "--alone", description = "Leave out StayRTR.")
  boolean alone;

  private final Set<Vrp> expected = new HashSet<>();

  @Override
  void measure() throws IOException {
    Path plain = Path.of("/run/vrps.json");
    Shell.run("sh", "-c", "bzip2 -dcf \"$0\" >" + plain, vrps.toString());
    ObjectMapper json = new ObjectMapper();
    JsonNode export;
    try {
      export = json.readTree(plain.toFile());
    } catch (JsonProcessingException e) {
      export = json.missingNode();
    }
    check(!export.path("roas").isEmpty(), vrps + " is not rpki-client's JSON with VRPs");
    for (JsonNode roa : export.get("roas")) {
      // StayRTR cannot be told to keep records that have expired.
      ((ObjectNode) roa).remove("expires");
      expected.add(
          new Vrp(
              Prefix.parse(roa.get("prefix").asText()),
              roa.get("maxLength").asInt(),
              Long.parseLong(roa.get("asn").asText().replace("AS", ""))));
    }
    json.writeValue(plain.toFile(), export);
    ByteBuffer response = ByteBuffer.allocateDirect(40 * (expected.size() + 1));
    try (AgentProgram agent =
        AgentProgram.start(Checks.ON.settings(plain) + AgentProgram.ONE_ROUTER)) {
      report("pathproof: %s", syncs(agent, AgentProgram.RTR_PORT, response));
      Spread bare = new Spread("%.4f s");
      for (int i = 0; i < SYNCS; i++) {
        bare.add(BareCopy.seconds(List.of(response)));
      }
      report(
          "bare copy of %,d VRPs in %.1f MB: %s",
          expected.size(), response.remaining() / 1e6, bare);
      crowd(agent, response);
    }
    if (!alone) {
      try (Program peer =
          new Program(
              stayrtr,
              "-bind",
              "127.0.0.1:" + PEER_PORT,
              "-metrics.addr",
              "",
              "-cache",
              plain.toString(),
              "-checktime=false",
              "-protocol",
              "1")) {
        peer.await(
            "StayRTR serves",
            () -> !Shell.run("ss", "-Hltn", "sport", "=", ":" + PEER_PORT).isBlank());
        report("%s: %s", Shell.run(stayrtr, "-version").strip(), syncs(peer, PEER_PORT, response));
      }
    }
  }

  /** Leaves the last response in the buffer. */
  private String syncs(Program server, int port, ByteBuffer response) throws IOException {
    Spread seconds = new Spread("%.3f s");
    double first = 0;
    for (int i = 0; i < SYNCS; i++) {
      try (Socket socket = AgentProgram.connect(1, port)) {
        Stopwatch watch = new Stopwatch();
        socket.getOutputStream().write(FeedClient.RESET_QUERY);
        response.clear();
        while (!endsResponse(response)) {
          check(socket.getChannel().read(response) > 0, "the cache hung up");
          check(
              response.position() < 2 || response.get(1) != FeedClient.ERROR_REPORT,
              "the cache sent an Error Report");
        }
        first = i == 0 ? watch.seconds() : first;
        seconds.add(watch.seconds());
      }
      check(
          FeedClient.records(response.flip()).equals(expected),
          "the VRPs differ from those of the file");
    }
    return String.format(
        Locale.ROOT,
        "%s, the first in %.3f s; resident %.0f MB, at the peak %.0f MB",
        seconds,
        first,
        server.residentMegabytes(),
        server.peakMegabytes());
  }

  /**
   * Whether the last 24 bytes look like an End of Data. The check of the records shows if they
   * were.
   */
  private static boolean endsResponse(ByteBuffer read) {
    int at = read.position() - 24;
    return at >= 8
        && read.getShort(at) == 0x0107
        && read.getShort(at + 2) == read.getShort(2)
        && read.getInt(at + 4) == 24;
  }

  /** All ask before any reads, so that a copy for each would show. */
  private static void crowd(AgentProgram agent, ByteBuffer response) throws IOException {
    double before = agent.residentMegabytes();
    List<Socket> clients = new ArrayList<>();
    Stopwatch watch = new Stopwatch();
    for (int i = 0; i < CLIENTS; i++) {
      clients.add(AgentProgram.connect(1, AgentProgram.RTR_PORT));
      clients.get(i).getOutputStream().write(FeedClient.RESET_QUERY);
    }
    double most = before;
    ByteBuffer piece = ByteBuffer.allocateDirect(1 << 18);
    for (int at = 0; at < response.limit(); at += piece.capacity()) {
      for (Socket client : clients) {
        piece.clear().limit(Math.min(piece.capacity(), response.limit() - at));
        while (piece.hasRemaining()) {
          check(client.getChannel().read(piece) > 0, "the cache hung up");
        }
        check(
            piece.flip().equals(response.slice(at, piece.limit())),
            "a client got other bytes than the first");
      }
      most = Math.max(most, agent.residentMegabytes());
    }
    report(
        "pathproof, %d clients at once: %.2f s; resident grew by %.0f MB",
        CLIENTS, watch.seconds(), most - before);
    for (Socket client : clients) {
      client.close();
    }
  }
}
