package org.pathproof.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.traceback.RoleStatus;
import org.pathproof.traceback.RouterTable;
import org.pathproof.traceback.Traceback;
import org.pathproof.traceback.TracebackSettings;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.HmacKey;
import org.pathproof.traceback.wire.IcmpTypes;

/** Runs on the router: turns the real generator on and off, and reads the kernel's packet count. */
final class SamplingRouter implements RouterTable {
  private static final int ONE_IN = TracebackSettings.DEFAULT_ONE_IN;
  private static final TracebackSettings SETTINGS =
      new TracebackSettings(
          64_500,
          IcmpTypes.DEFAULT,
          TracebackSettings.DEFAULT_LOG_GROUP,
          new TracebackSettings.Generating(
              ONE_IN,
              TracebackSettings.DEFAULT_RATE,
              "router",
              new HmacKey(new byte[HmacKey.LEAST_BYTES]),
              List.of(
                  new TracebackSettings.RelayAddress(64_501, IpAddress.parse(SamplingBench.SINK)))),
          null,
          null);

  private final int seconds;
  private long forwarded;
  private long samples;
  private long reported;

  private SamplingRouter(int seconds) {
    this.seconds = seconds;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    SamplingRouter router = new SamplingRouter(Integer.parseInt(args[1]));
    Spread without = new Spread("%,.0f");
    Spread with = new Spread("%,.0f");
    Spread cost = new Spread("%.1f%%");
    long before = forwardedSoFar();
    while (forwardedSoFar() < before + ONE_IN) {
      Thread.sleep(100);
    }
    router.withSampling();
    for (int run = 0; run < Integer.parseInt(args[0]); run++) {
      // Each goes first in turn, so that a drift favours neither.
      double first = run % 2 == 0 ? router.throughput() : router.withSampling();
      double second = run % 2 == 0 ? router.withSampling() : router.throughput();
      double off = run % 2 == 0 ? first : second;
      double on = run % 2 == 0 ? second : first;
      without.add(off);
      with.add(on);
      cost.add(100 * (1 - on / off));
    }
    System.out.printf(
        "  without sampling  %s packets a second%n  with sampling     %s%n  cost in each pair %s%n",
        without, with, cost);
    router.checkSamples();
  }

  private void checkSamples() {
    double expected = (double) forwarded / ONE_IN;
    System.out.printf(
        Locale.ROOT,
        "  samples           %d of %,d packets, where 1 in %,d makes %.0f; %d reported%n",
        samples,
        forwarded,
        ONE_IN,
        expected,
        reported);
    if (reported == 0 || Math.abs(samples - expected) > 4 * Math.sqrt(expected) + 0.02 * expected) {
      System.out.println("FAILED: the generator did not sample and report at its rate");
      System.exit(1);
    }
  }

  private double withSampling() throws IOException, InterruptedException {
    try (Traceback traceback = Traceback.start(SETTINGS, this)) {
      RoleStatus start = traceback.status().get(0);
      for (; !start.running(); start = traceback.status().get(0)) {
        if (start.problem() != null) {
          throw new IOException(start.problem());
        }
        Thread.sleep(10);
      }
      long before = forwardedSoFar();
      double throughput = throughput();
      RoleStatus end = traceback.status().get(0);
      forwarded += forwardedSoFar() - before;
      samples += end.total() - start.total();
      reported += end.count(Fate.ACCEPTED) - start.count(Fate.ACCEPTED);
      return throughput;
    }
  }

  private double throughput() throws IOException, InterruptedException {
    long before = forwardedSoFar();
    long start = System.nanoTime();
    TimeUnit.SECONDS.sleep(seconds);
    return (forwardedSoFar() - before) * 1e9 / (System.nanoTime() - start);
  }

  private static long forwardedSoFar() throws IOException {
    List<List<String>> rows =
        Files.readAllLines(Path.of("/proc/net/snmp")).stream()
            .limit(2)
            .map(line -> List.of(line.split(" ", -1)))
            .toList();
    return Long.parseLong(rows.get(1).get(rows.get(0).indexOf("ForwDatagrams")));
  }

  @Override
  public List<RouterTable.Entry> paths(Prefix prefix) {
    return Stream.of(SamplingBench.SINK, SamplingBench.LOOP)
        .map(hop -> new RouterTable.Entry(IpAddress.parse(hop), AsPath.sequence(64_501, 64_502)))
        .toList();
  }

  @Override
  public Map<IpAddress, Long> sessions() {
    return Map.of(IpAddress.parse("192.0.2.2"), 64_499L);
  }
}
