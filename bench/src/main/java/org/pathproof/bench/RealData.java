package org.pathproof.bench;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The options of the benchmarks that need real data. */
final class RealData {
  @Option(names = "--table", required = true, paramLabel = "FILE", description = "An MRT table.")
  Path table = Path.of("");

  @Option(
      names = "--vrps",
      required = true,
      paramLabel = "FILE",
      description = "VRPs and ASPAs, as rpki-client writes them.")
  Path vrps = Path.of("");
}
