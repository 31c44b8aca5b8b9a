package org.pathproof.cli;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.ConfigException;
import org.pathproof.config.Values;
import org.pathproof.net.Pem;
import org.pathproof.prober.ServerLimits;
import org.pathproof.prober.ValidationServer;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description = "Run a validation server, which answers other networks' TLS and QUIC probes.")
final class ServeCommand implements Callable<Integer>, Daemon.Service {
  @Option(
      names = "--listen",
      required = true,
      paramLabel = "ADDRESS:PORT",
      description = "Where to listen. May be repeated.")
  List<InetSocketAddress> listen;

  @Option(
      names = "--cert",
      required = true,
      paramLabel = "FILE",
      description = "The certificate chain, in PEM.")
  Path cert;

  @Option(
      names = "--key",
      required = true,
      paramLabel = "FILE",
      description = "The private key, in PEM.")
  Path key;

  @Option(
      names = "--max-connections",
      paramLabel = "N",
      description = "Open connections (default: ${DEFAULT-VALUE}).")
  int connections = ServerLimits.DEFAULT.connections();

  @Option(
      names = "--max-connections-per-source",
      paramLabel = "N",
      description = "Open connections from one address or /64 (default: ${DEFAULT-VALUE}).")
  int connectionsPerSource = ServerLimits.DEFAULT.connectionsPerSource();

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "New connections a second (default: ${DEFAULT-VALUE}).")
  int rate = ServerLimits.DEFAULT.rate();

  @Option(
      names = "--rate-per-source",
      paramLabel = "N",
      description = "New connections a second from one address or /64 (default: ${DEFAULT-VALUE}).")
  int ratePerSource = ServerLimits.DEFAULT.ratePerSource();

  private @Nullable ValidationServer server;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (IntStream.of(connections, connectionsPerSource, rate, ratePerSource)
        .anyMatch(limit -> limit < 1)) {
      throw new ConfigException("connection and rate limits must be at least 1");
    }
    return Daemon.runUntilSignal(this, new Semaphore(0));
  }

  @Override
  public synchronized void start() throws IOException {
    try {
      server =
          ValidationServer.start(
              listen,
              cert,
              key,
              new ServerLimits(connections, connectionsPerSource, rate, ratePerSource));
    } catch (IOException e) {
      throw FileArguments.blame(e, cert, key);
    }
    LoggerFactory.getLogger(ServeCommand.class)
        .info(
            "validation server is ready on {}",
            server.addresses().stream().map(Values::format).collect(Collectors.joining(", ")));
  }

  /** Takes a renewed certificate. */
  @Override
  public synchronized void reload() throws IOException {
    try {
      Pem.keyOf(Pem.certificates(cert).get(0), cert, key);
    } catch (IOException e) {
      LoggerFactory.getLogger(ServeCommand.class)
          .error("the old certificate stays: {}", e.getMessage());
      return;
    }
    stop();
    start();
  }

  @Override
  public synchronized void stop() {
    if (server != null) {
      server.close();
    }
  }
}
