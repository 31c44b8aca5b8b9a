package org.pathproof.bench;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The benchmarks' command line. */
@Command(
    name = "bin/bench",
    description = "Runs a benchmark in sealed network namespaces.",
    mixinStandardHelpOptions = true,
    subcommands = {
      BmpBench.class,
      RtrBench.class,
      PingBench.class,
      TlsBench.class,
      LatencyBench.class,
      ScaleBench.class,
      FailoverBench.class,
      AnalyzeBench.class,
      SearchBench.class,
      SamplingBench.class,
      AttestationBench.class,
      LossBench.class,
      ChurnBench.class
    })
public final class Bench {
  private Bench() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Bench()).execute(args));
  }

  /** A shell command that runs another main class of the benchmarks, in a node. */
  static String java(Class<?> main) {
    return "\"$JAVA_HOME/bin/java\" -XX:+UseSerialGC -cp '"
        + System.getProperty("java.class.path")
        + "' "
        + main.getName();
  }
}
