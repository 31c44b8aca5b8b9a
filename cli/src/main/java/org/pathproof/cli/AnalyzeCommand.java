package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.Analysis;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.learning.RoutingModel;
import org.pathproof.checks.locations.LocationFiles;
import org.pathproof.config.ChecksConfig;
import org.pathproof.config.ConfigException;
import org.pathproof.model.RpkiData;
import org.pathproof.policy.alerts.Replay;
import org.pathproof.policy.alerts.RouteAlerts;
import org.pathproof.rpki.vrp.VrpExport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "analyze",
    description =
        "Run the control-plane checks on MRT files or 'bgpdump -m' text. Nothing is sent.")
final class AnalyzeCommand extends Subcommand {
  private static final Duration CLOSE_AFTER = Duration.ofMinutes(10);

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Tables or updates, oldest first; plain, gzip or bzip2.")
  List<Path> files = List.of();

  @Option(
      names = "--baseline",
      paramLabel = "FILE",
      description = "Routes to learn from and believe. Can be repeated.")
  List<Path> baseline = new ArrayList<>();

  @Option(
      names = "--learn",
      paramLabel = "DURATION",
      description = "Without a baseline, believe the input for this long (default: 1h).")
  @Nullable Duration period;

  @Option(
      names = "--locations",
      paramLabel = "FILE",
      description =
          "Where ASes are: a table, whois text or an RIR's delegated file. Can be repeated.")
  List<Path> locations = new ArrayList<>();

  @Option(
      names = "--vrps",
      paramLabel = "FILE",
      description = "A validator's export, whatever its age. A valid ROA clears an origin alert.")
  @Nullable Path vrps;

  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description = "Take the 'checks' and 'learning' sections of this configuration.")
  @Nullable Path configuration;

  @Option(
      names = "--grade",
      paramLabel = "GRADE",
      description = "The least grade to report: low (default), medium or high.")
  Grade grade = Grade.LOW;

  @Option(names = "--json", description = "Print JSON, with every alert.")
  boolean json;

  @Override
  void run(PrintWriter out) throws IOException {
    ChecksConfig checks =
        (configuration == null ? ChecksConfig.DEFAULTS : ChecksConfig.load(configuration))
            .plus(baseline, locations);
    if (period != null && !checks.baseline().isEmpty()) {
      throw new ConfigException("give either a baseline or --learn, not both");
    }
    // Before minutes of reading, not after.
    for (Path file : Stream.concat(checks.baseline().stream(), files.stream()).toList()) {
      if (!Files.isReadable(file)) {
        throw new ConfigException(
            file + (Files.exists(file) ? ": permission denied" : ": there is no such file"));
      }
    }
    AnalysisReport report;
    try (ReadingProgress progress = new ReadingProgress(spec.commandLine().getErr())) {
      report = analyze(checks, progress);
    } catch (IOException e) {
      throw new ConfigException(String.valueOf(e.getMessage()));
    }
    if (json) {
      report.printJson(out);
    } else {
      report.printSummary(out);
    }
  }

  private AnalysisReport analyze(ChecksConfig checks, ReadingProgress progress) throws IOException {
    Replay replay =
        new Replay(
            checks.settings().located(LocationFiles.read(checks.locations(), progress::warning)),
            new RoutingModel(
                period == null ? checks.learning() : checks.learning().withPeriod(period)),
            vrps == null
                ? RpkiData.EMPTY
                : FileArguments.read(vrps, VrpExport::read).validAt(Instant.MIN),
            CLOSE_AFTER);
    Analysis analysis = new Analysis(replay, progress);
    analysis.learn(checks.baseline());
    for (Path file : files) {
      analysis.check(file);
    }
    Replay.Result result = replay.finish();
    if (result.overLimit()) {
      progress.warning(
          "more than "
              + RouteAlerts.MOST_ALERTED_PREFIXES
              + " prefixes had alerts at once, and the rest are left out; is the baseline from the"
              + " same time and place?");
    }
    return new AnalysisReport(analysis.counts(), result, grade, progress.warnings());
  }
}
