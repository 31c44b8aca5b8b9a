package org.pathproof.agent.survey;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.ConfigException;
import org.pathproof.agent.config.TextFile;

/** Surveys a router from its configuration file. */
public final class RouterFiles {
  private static final int LIMIT_MEGABYTES = 256;
  private static final Pattern FRR =
      Pattern.compile("^[ \\t]*(router bgp|frr version) ", Pattern.MULTILINE);
  private static final Pattern BIRD =
      Pattern.compile("^[ \\t]*(protocol|template|include)\\s", Pattern.MULTILINE);
  private static final Pattern MODULE = Pattern.compile("(?:-M ?|--module[ =])(\\w+)");

  private RouterFiles() {}

  public static Survey survey(Path file) {
    String text = read(file);
    if (FRR.matcher(text).find()) {
      return FrrSurveyor.survey(
          file.toString(), text, null, modules(file.resolveSibling("daemons")), List.of());
    }
    if (BIRD.matcher(text).find()) {
      return BirdSurveyor.survey(file, text, null, List.of());
    }
    throw new ConfigException(
        file
            + ": this has neither FRR's 'router bgp' nor BIRD's 'protocol'; name frr.conf or"
            + " bird.conf");
  }

  static String read(Path file) {
    return TextFile.read(file, LIMIT_MEGABYTES);
  }

  private static @Nullable Set<String> modules(Path daemons) {
    if (!Files.isReadable(daemons)) {
      return null;
    }
    return read(daemons)
        .lines()
        .filter(line -> line.strip().startsWith("bgpd_options="))
        .reduce((earlier, later) -> later)
        .map(
            options ->
                MODULE
                    .matcher(options)
                    .results()
                    .map(module -> module.group(1))
                    .collect(Collectors.toSet()))
        .orElse(null);
  }
}
