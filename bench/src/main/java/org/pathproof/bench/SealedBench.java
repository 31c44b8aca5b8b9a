package org.pathproof.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pathproof.lab.Lab;
import org.pathproof.lab.LabException;
import org.pathproof.lab.Node;
import org.pathproof.lab.Topology;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.policy.verdict.ValidatorCommunities;
import org.pathproof.testkit.BmpMessages;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * A benchmark that runs inside the node {@code edge}, with the programs that it measures. The only
 * other node has {@link #NEXT_HOPS} addresses from 192.0.2.2 on, and answers for all of 29.0.0.0/8.
 */
abstract class SealedBench implements Callable<Integer> {
  static final int NEXT_HOPS = 100;
  private static final String INSIDE = "PATHPROOF_BENCH_INSIDE";

  @Spec CommandSpec spec;

  @Option(
      names = "--profile",
      converter = Arguments.Output.class,
      paramLabel = "FILE",
      description = "Record the last agent with Java Flight Recorder.")
  @Nullable Path profile;

  @Option(
      names = "--verbose",
      description = "Show each agent's log, the CPU time of its threads and its largest classes.")
  boolean verbose;

  /** Runs inside the node. */
  abstract void measure() throws IOException, InterruptedException;

  /** Runs outside, first. */
  void prepare(Node edge, Node upstream) {}

  static boolean isInside() {
    return System.getenv(INSIDE) != null;
  }

  static Peer neighbor(int index) {
    return Peer.global(IpAddress.ipv4(IpAddress.parse("192.0.2.2").ipv4Bits() + index));
  }

  /** A prefix of the addresses that answer. Private ones would each raise a bogon alert. */
  static Prefix answering(int index) {
    return Prefix.of(IpAddress.ipv4(29 << 24 | index << 4), 28);
  }

  static IpAddress validator(Prefix prefix) {
    return IpAddress.ipv4(prefix.address().ipv4Bits() + 1);
  }

  /** An announcement that asks for a check. */
  static byte[] flagged(Peer neighbor, Prefix prefix, View view, long... asPath) {
    return BmpMessages.announce(
        neighbor,
        asPath[0],
        view,
        PathAttributes.of(AsPath.sequence(asPath), neighbor.address())
            .withLargeCommunities(ValidatorCommunities.naming(validator(prefix))),
        prefix);
  }

  static void report(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new LabException(otherwise);
    }
  }

  @Override
  public final Integer call() throws IOException, InterruptedException {
    if (isInside()) {
      AgentProgram.observe(profile != null, verbose);
      measure();
      return 0;
    }
    try (Lab lab =
        new Lab(
            Topology.bare(
                List.of("edge", "upstream"),
                List.of(Topology.Link.between("edge:eth1", "upstream:eth1"))))) {
      Node edge = lab.node("edge");
      Node upstream = lab.node("upstream");
      edge.run("ip address add 192.0.2.1/24 dev eth1");
      upstream.run(
          "ip route add local 29.0.0.0/8 dev lo && for i in $(seq 2 "
              + (NEXT_HOPS + 1)
              + "); do echo address add 192.0.2.$i/24 dev eth1; done | ip -batch -");
      prepare(edge, upstream);
      List<String> command =
          new ArrayList<>(
              edge.command(
                  "cd \"$0\" && " + INSIDE + "=yes exec " + Bench.java(Bench.class) + " \"$@\""));
      command.add(System.getProperty("user.dir"));
      command.addAll(spec.root().commandLine().getParseResult().originalArgs());
      int exitCode = new ProcessBuilder(command).inheritIO().start().waitFor();
      if (profile != null && exitCode == 0) {
        Files.copy(
            Path.of("/proc/" + edge.pid() + "/root" + AgentProgram.RECORDING),
            profile,
            StandardCopyOption.REPLACE_EXISTING);
      }
      return exitCode;
    }
  }
}
