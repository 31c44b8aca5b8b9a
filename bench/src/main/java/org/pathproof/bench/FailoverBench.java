package org.pathproof.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pathproof.lab.RouterSoftware;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "failover",
    description =
        "Two full tables settle, and then the preferred upstream drops traffic for part of them.")
final class FailoverBench implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--router",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "frr-testing,bird3-testing",
      description = "Of ${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  List<RouterSoftware> routers;

  @Option(
      names = "--routes",
      paramLabel = "N",
      description = "Prefixes from each upstream (default: ${DEFAULT-VALUE}).")
  int routes = 873_000;

  @Option(
      names = "--flagged",
      paramLabel = "N",
      description = "Those that are flagged and blackholed (default: ${DEFAULT-VALUE}).")
  int flagged = 18_000;

  @Option(names = "--steer", paramLabel = "WAY", description = "kernel (the default) or bgp.")
  String steer = "kernel";

  @Option(
      names = "--feed",
      description = "Also serve the RTR feed, on which the import policy acts.")
  boolean feed;

  @Option(
      names = "--busy",
      description =
          "Have FRR run its import policy on a whole table again while the traffic moves.")
  boolean busy;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs for each router, each in a new lab (default: ${DEFAULT-VALUE}).")
  int runs = 1;

  @Option(
      names = "--plot",
      converter = Arguments.Output.class,
      paramLabel = "FILE",
      description = "Write the share of prefixes moved over time, as SVG.")
  @Nullable Path plot;

  @Override
  public Integer call() throws IOException {
    if (flagged < 1 || flagged > routes || routes > PaperTable.MOST_ROUTES) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "use 1 <= flagged <= routes <= " + PaperTable.MOST_ROUTES);
    }
    if (!List.of("kernel", "bgp").contains(steer) || runs < 1) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "use --steer kernel or bgp, and at least one run");
    }
    List<FailoverRun.Result> results = new ArrayList<>();
    for (RouterSoftware router : routers) {
      for (int number = 1; number <= runs; number++) {
        try (FailoverRun run =
            new FailoverRun(
                router,
                new PaperTable(routes, flagged),
                new FailoverRun.Setup(steer, feed, busy))) {
          FailoverRun.Result result = run.run();
          if (number == 1) {
            results.add(result);
          }
          System.out.printf(
              Locale.ROOT,
              "%s: 2 x %d routes settled in %.0f s; after the failure, all were judged in %.1f s,"
                  + " and the customer reached all %d in %.1f s; %d moves were tried again%n",
              result.router(),
              routes,
              result.loadSeconds(),
              result.judgedSeconds(),
              flagged,
              result.movedSeconds(),
              result.retries());
        }
      }
    }
    if (plot != null) {
      Files.writeString(plot, new FailoverPlot(results).svg());
    }
    return 0;
  }
}
