package org.pathproof.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The prefix that a command is about. */
final class PrefixArgument {
  @Parameters(
      index = "0",
      paramLabel = "PREFIX",
      description = "A prefix, or an address for its longest match.")
  String prefix;

  @Option(names = "--router", paramLabel = "NAME", description = "Only this router.")
  @Nullable String router;

  ApiClient addTo(ApiClient api) {
    return api.with("prefix", prefix).with("router", router);
  }
}
