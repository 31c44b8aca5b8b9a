package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.pathproof.config.Values;

/**
 * Runs the read commands and a small agent once, so that the launcher can have the JVM archive the
 * classes that they load. They talk to each other and to a stand-in on loopback, never to a real
 * agent.
 */
final class Rehearsal {
  private static final List<String> CALLS =
      List.of(
          "status",
          "status --json",
          "peers",
          "routes",
          "routes --json",
          "explain 192.0.2.0/24",
          "history 192.0.2.0/24",
          "alerts",
          "override");

  /** One blank item of each kind, which leads a command through its printing. */
  private static final String OBJECT =
      "{\"routers\":[{}],\"paths\":[{\"probes\":[{}]}],\"snapshots\":[],\"incidents\":[]}";

  private static final Pattern LISTING = Pattern.compile("GET /api/v1/(peers|routes|overrides)\\b");

  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Main.run(nowhere, nowhere, "--help");
    Main.run(nowhere, nowhere, "--version");
    try (ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      Thread standIn = new Thread(() -> answer(server), "stand-in");
      standIn.setDaemon(true);
      standIn.start();
      String api = " --api " + Values.format((InetSocketAddress) server.getLocalSocketAddress());
      CALLS.forEach(call -> Main.run(nowhere, nowhere, (call + api).split(" ", -1)));
    }
    AgentRehearsal.run(nowhere);
  }

  private static void answer(ServerSocket server) {
    while (!server.isClosed()) {
      try (Socket client = server.accept()) {
        String request =
            new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
                .lines()
                .takeWhile(line -> !line.isEmpty())
                .collect(Collectors.joining("\n"));
        String body = LISTING.matcher(request).lookingAt() ? "[{}]" : OBJECT;
        String response =
            String.join(
                "\r\n",
                "HTTP/1.1 200 OK",
                "Content-Type: application/json",
                "Connection: close",
                "Content-Length: " + body.length(),
                "",
                body);
        client.getOutputStream().write(response.getBytes(UTF_8));
      } catch (IOException e) {
        return;
      }
    }
  }
}
