package org.pathproof.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.pathproof.lab.Shell;
import org.pathproof.model.IpAddress;

/** An agent with an empty state folder, started with the launcher's own settings. */
final class AgentProgram extends Program {
  static final int BMP_PORT = 11019;
  static final int RTR_PORT = 3323;
  static final String ONE_ROUTER =
      "routers: [{name: edge, kind: frr, asn: 65004, address: 127.0.0.1}]\n";
  private static final String MODEL = "state/models/edge.bin";
  private static final ObjectMapper JSON = new ObjectMapper();

  static final String RECORDING = "/run/agent.jfr";
  private static String javaOptions = System.getenv().getOrDefault("PATHPROOF_JAVA_OPTS", "");
  private static boolean verbose;

  private final Path folder;

  private AgentProgram(Path folder) throws IOException {
    super(
        "env",
        "PATHPROOF_JAVA_OPTS=" + javaOptions,
        "pathproof",
        "run",
        "-c",
        folder.resolve("pathproof.yaml").toString());
    this.folder = folder;
  }

  /** For all agents that are started from now on. */
  static void observe(boolean record, boolean showDetails) {
    javaOptions +=
        record
            ? " -XX:StartFlightRecording=settings=profile,filename="
                + RECORDING
                + " -XX:+UnlockDiagnosticVMOptions -XX:+DebugNonSafepoints"
            : "";
    verbose = showDetails;
  }

  /** Returns when it is ready. */
  static AgentProgram start(String config) throws IOException {
    return start(config, null);
  }

  /** With the model that an earlier agent stored for the router edge. */
  static AgentProgram start(String config, byte @Nullable [] model) throws IOException {
    Path folder = Files.createTempDirectory("agent");
    Files.writeString(folder.resolve("pathproof.yaml"), "state-dir: state\n" + config);
    if (model != null) {
      Files.createDirectories(folder.resolve(MODEL).resolveSibling(""));
      Files.write(folder.resolve(MODEL), model);
    }
    AgentProgram agent = new AgentProgram(folder);
    agent.await("the agent is ready", agent::isReady);
    return agent;
  }

  /** Stops the agent, and returns what it has learned of the router edge. */
  byte[] stopForModel() throws IOException {
    stop();
    return Files.readAllBytes(folder.resolve(MODEL));
  }

  private boolean isReady() {
    try (InputStream answer = open("/ready")) {
      return answer.readAllBytes().length > 0;
    } catch (IOException e) {
      // It would wait for ever for a usable file.
      String output = output();
      SealedBench.check(!output.contains("WARN VRP source"), output);
      return false;
    }
  }

  static InputStream open(String path) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create("http://127.0.0.1:9323" + path).toURL().openConnection();
    try {
      return connection.getInputStream();
    } catch (IOException e) {
      // Or refusals would use up the API's connections.
      connection.disconnect();
      throw e;
    }
  }

  /** Changes the configuration, and has it reloaded. */
  void reload(String before, String after) throws IOException {
    Path file = folder.resolve("pathproof.yaml");
    Files.writeString(file, Files.readString(file).replace(before, after));
    Shell.run("kill", "-HUP", String.valueOf(pid()));
  }

  JsonNode status() {
    try (InputStream answer = open("/api/v1/status")) {
      return JSON.readTree(answer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static long answeredProbes() {
    return metricSum("pathproof_probes_total.*outcome=\"reached\".*");
  }

  /** The sum of the series whose lines match this pattern. */
  static long metricSum(String series) {
    try (InputStream metrics = open("/metrics")) {
      return new String(metrics.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.matches(series))
          .mapToLong(line -> (long) Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .sum();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A router for the configuration, at this address on loopback. */
  static String router(String name, int address, int neighbors) {
    return "{name: "
        + name
        + ", kind: other, asn: 65004, address: 127.0.0."
        + address
        + ", neighbors: "
        + RealTable.listed(neighbors)
        + "}";
  }

  /** A connection from the router with this address on loopback. */
  static Socket connect(int router, int port) throws IOException {
    Socket socket = SocketChannel.open().socket();
    socket.bind(new InetSocketAddress(IpAddress.ipv4(127 << 24 | router).toInetAddress(), 0));
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    socket.setTcpNoDelay(true);
    return socket;
  }

  /** The bytes that survive a full collection. */
  long liveHeap() {
    if (verbose) {
      System.out.println("CPU seconds so far: " + threadSeconds());
    }
    String histogram =
        Shell.run(
                System.getProperty("java.home") + "/bin/jcmd",
                String.valueOf(pid()),
                "GC.class_histogram")
            .strip();
    if (verbose) {
      histogram.lines().limit(16).forEach(System.out::println);
    }
    return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
  }

  @Override
  public void close() throws IOException {
    if (verbose && isAlive()) {
      System.out.println(output() + "CPU seconds in all: " + threadSeconds());
    }
    super.close();
    Shell.run("rm", "-r", folder.toString());
  }
}
