package org.pathproof.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.pathproof.lab.LabException;
import org.pathproof.lab.Wait;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;

/**
 * Plays the router and the browser for {@link SearchBench}. Each answer is checked by its count.
 */
public final class SearchClient {
  private static final PaperTable TABLE = new PaperTable(1_000_000, 18_000);
  private static final int NEIGHBORS = 2;
  private static final int RUNS = 9;
  private static final int WALKERS = 8;
  private static final int PAGE = 100;
  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** It has only the last four prefixes, so finding them walks the whole table. */
  private static final String LAST_ORIGIN = "origin=" + (100_000 + (TABLE.routes() - 1) / 12);

  private SearchClient() {}

  public static void main(String[] args) throws IOException {
    try (Socket bmp = new Socket(InetAddress.getLoopbackAddress(), 11019)) {
      announce(new BufferedOutputStream(bmp.getOutputStream()));
      Wait.until(
          "the table is in", Duration.ofMinutes(3), () -> paths() == NEIGHBORS * TABLE.routes());
      report("the first page", () -> search("", PAGE));
      report("an address", () -> search("covering=10.200.1.1", NEIGHBORS));
      report("a /16", () -> search("within=10.200.0.0/16", PAGE));
      report("a verdict", () -> search("state=pending", PAGE));
      report("an origin at the table's end", () -> search(LAST_ORIGIN, 4 * NEIGHBORS));
      report("metrics", SearchClient::metrics);
      reportStatusDuringWalks();
    }
  }

  private static void announce(OutputStream bmp) throws IOException {
    for (int neighbor = 0; neighbor < NEIGHBORS; neighbor++) {
      Peer peer = Peer.global(IpAddress.parse("192.0.2." + (2 + 4 * neighbor)));
      long asn = 65001L + neighbor;
      for (int i = 0; i < TABLE.routes(); i++) {
        bmp.write(
            BmpMessages.announce(
                peer, asn, View.PRE, TABLE.attributes(i, asn, peer.address()), TABLE.prefix(i)));
      }
    }
    bmp.flush();
  }

  /** The status is answered by the policy's thread, so its time shows any stall there. */
  private static void reportStatusDuringWalks() {
    ExecutorService walkers = Executors.newFixedThreadPool(WALKERS);
    CompletableFuture<?> walks =
        CompletableFuture.allOf(
            Stream.generate(
                    () ->
                        CompletableFuture.runAsync(
                            () -> search(LAST_ORIGIN, 4 * NEIGHBORS), walkers))
                .limit(WALKERS)
                .toArray(CompletableFuture[]::new));
    walkers.shutdown();
    Spread millis = new Spread("%.1f ms");
    do {
      millis.add(time(SearchClient::paths));
    } while (!walks.isDone());
    walks.join();
    System.out.println("status, during " + WALKERS + " walks of the table: " + millis);
  }

  private static void report(String what, Runnable call) {
    Spread millis = new Spread("%.1f ms");
    for (int run = 0; run < RUNS; run++) {
      millis.add(time(call));
    }
    System.out.println(what + ": " + millis);
  }

  private static double time(Runnable call) {
    long start = System.nanoTime();
    call.run();
    return (System.nanoTime() - start) / 1e6;
  }

  private static void metrics() {
    long paths = AgentProgram.metricSum("pathproof_paths\\{.*");
    if (paths != (long) NEIGHBORS * TABLE.routes()) {
      throw new LabException("the metrics count " + paths + " paths");
    }
  }

  private static int paths() {
    return json("status").path("routes").asInt();
  }

  /** Fills one page, as the browser does. */
  private static void search(String filter, int expected) {
    int found = 0;
    for (String from = ""; from != null && found < PAGE; ) {
      JsonNode page = json("search?" + filter + from);
      found += page.path("paths").size();
      from = page.hasNonNull("next") ? "&from=" + page.path("next").asText() : null;
    }
    if (found != expected) {
      throw new LabException("'" + filter + "' found " + found + " paths, not " + expected);
    }
  }

  private static JsonNode json(String route) {
    try {
      return MAPPER.readTree(get("api/v1/" + route));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] get(String path) {
    try (InputStream in = URI.create("http://127.0.0.1:9323/" + path).toURL().openStream()) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
