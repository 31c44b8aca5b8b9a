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
        "The paper's experiment: the preferred upstream drops traffic for part of a full table.")
final class FailoverBench implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--router",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "frr,bird3",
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
    List<FailoverRun.Result> results = new ArrayList<>();
    for (RouterSoftware router : routers) {
      try (FailoverRun run = new FailoverRun(router, new PaperTable(routes, flagged))) {
        FailoverRun.Result result = run.run();
        results.add(result);
        List<Double> withdrawals = result.withdrawalMillis();
        System.out.printf(
            Locale.ROOT,
            "%s: reported 2 x %d routes in %.1f s; then all judged after %.1f s, all %d moved after"
                + " %.1f s; a withdrawal takes %.0f ms (median), %.0f ms at most%n",
            result.router(),
            routes,
            result.loadSeconds(),
            result.judgedSeconds(),
            flagged,
            result.movedSeconds(),
            withdrawals.get(withdrawals.size() / 2),
            withdrawals.get(withdrawals.size() - 1));
      }
    }
    if (plot != null) {
      Files.writeString(plot, new FailoverPlot(results).svg());
    }
    return 0;
  }
}
