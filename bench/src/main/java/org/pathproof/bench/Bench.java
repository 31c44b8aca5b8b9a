package org.pathproof.bench;

import java.io.IOException;
import java.nio.file.Path;
import org.pathproof.cli.Main;
import org.pathproof.lab.LabException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The benchmarks' command line. */
@Command(
    name = "bin/bench",
    description = "Runs a benchmark in sealed network namespaces.",
    versionProvider = Main.VersionText.class,
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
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
    System.exit(
        new CommandLine(new Bench())
            .registerConverter(int.class, Arguments::count)
            .registerConverter(Path.class, Arguments::input)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure))
            .execute(args));
  }

  private static int failed(Exception failure) throws Exception {
    if (!(failure instanceof LabException || failure instanceof IOException)) {
      throw failure;
    }
    System.err.println("FAILED: " + failure.getMessage());
    return 1;
  }

  /** A shell command that runs another main class of the benchmarks, in a node. */
  static String java(Class<?> main) {
    return "\"$JAVA_HOME/bin/java\" -XX:+UseSerialGC -cp '"
        + System.getProperty("java.class.path")
        + "' "
        + main.getName();
  }
}
