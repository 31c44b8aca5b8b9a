package org.pathproof.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.pathproof.lab.Node;
import org.pathproof.lab.Shell;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * One validator is reached through each next hop, again and again. The server shares the machine's
 * cores.
 */
@Command(
    name = "tls",
    description = "Full handshakes a second, beside a bare loop of Netty and BoringSSL.")
final class TlsBench extends SealedBench {
  private static final Prefix PREFIX = answering(0);
  private static final Path CA = Path.of("/run/ca.pem");
  private static final int WARM_UP_SECONDS = 10;
  private static final int WINDOWS = 5;
  private static final int WINDOW_SECONDS = 3;

  enum Method {
    TLS,
    QUIC
  }

  @Option(names = "--method", paramLabel = "NAME", description = "tls (the default) or quic.")
  Method method = Method.TLS;

  @Override
  void prepare(Node edge, Node upstream) {
    upstream.run(
        "cd /run && pathproof cert ca --cert ca.pem --key ca.key && pathproof cert issue --ca-cert"
            + " ca.pem --ca-key ca.key --cert server.pem --key server.key --address "
            + validator(PREFIX)
            + " && start-service validator 'is ready' pathproof serve --cert server.pem --key"
            + " server.key --rate 1000000 --rate-per-source 1000000 --max-connections-per-source"
            + " 10000 --listen "
            + validator(PREFIX)
            + ":443");
    edge.write(CA.toString(), upstream.run("cat " + CA));
    edge.run("ip route add 29.0.0.0/8 via 192.0.2.2");
  }

  @Override
  void measure() throws IOException, InterruptedException {
    if (method == Method.TLS) {
      try (BareHandshakes bare =
          new BareHandshakes(new InetSocketAddress(validator(PREFIX).toInetAddress(), 443), CA)) {
        rate("bare loop", bare::completed);
        check(bare.failed() == 0, "handshakes of the bare loop failed");
      }
    }
    try (AgentProgram agent =
            AgentProgram.start(
                "probe: {method: "
                    + method.name().toLowerCase(Locale.ROOT)
                    + ", trust: "
                    + CA
                    + ", recheck: 10ms, timeout: 2s, rate: 1000000}\n"
                    + AgentProgram.ONE_ROUTER);
        Socket bmp = AgentProgram.connect(1, AgentProgram.BMP_PORT)) {
      for (int i = 0; i < NEXT_HOPS; i++) {
        bmp.getOutputStream().write(flagged(neighbor(i), PREFIX, View.PRE, RealTable.asn(i), 2000));
      }
      agent.await(
          "all paths are valid", () -> agent.status().at("/verdicts/valid").asInt() == NEXT_HOPS);
      rate("pathproof", AgentProgram::answeredProbes);
      check(agent.status().at("/verdicts/valid").asInt() == NEXT_HOPS, "probes failed");
    }
  }

  private static void rate(String name, LongSupplier completed)
      throws IOException, InterruptedException {
    TimeUnit.SECONDS.sleep(WARM_UP_SECONDS);
    Spread rate = new Spread("%.0f");
    Spread bytes = new Spread("%.0f");
    for (int i = 0; i < WINDOWS; i++) {
      long before = completed.getAsLong();
      long bytesBefore = linkBytes();
      Stopwatch watch = new Stopwatch();
      TimeUnit.SECONDS.sleep(WINDOW_SECONDS);
      double done = completed.getAsLong() - before;
      check(done > 0, name + " completed no handshake");
      rate.add(done / watch.seconds());
      bytes.add((linkBytes() - bytesBefore) / done);
    }
    report("%s: %s a second; bytes each, with Ethernet headers, %s", name, rate, bytes);
  }

  private static long linkBytes() throws IOException {
    JsonNode counters =
        new ObjectMapper()
            .readTree(Shell.run("ip", "-s", "-j", "link", "show", "eth1"))
            .at("/0/stats64");
    return counters.at("/rx/bytes").asLong() + counters.at("/tx/bytes").asLong();
  }
}
