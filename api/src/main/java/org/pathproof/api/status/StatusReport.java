package org.pathproof.api.status;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.Agent;
import org.pathproof.agent.AttestationReport;
import org.pathproof.agent.Router;
import org.pathproof.agent.TracebackRole;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.Values;
import org.pathproof.journal.Journal;
import org.pathproof.model.State;
import org.pathproof.model.Text;
import org.pathproof.model.Version;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.report.SteeringReport;
import org.pathproof.prober.ProberStatus;
import org.pathproof.rpki.sources.RpkiStatus;
import org.pathproof.rtr.RtrCache;

/** Asks each part of the agent for its share of the {@link Status}. */
public record StatusReport(Agent agent, Path tokenFile) {
  /** What must be found out on a router's own thread. */
  public record OfRouter(
      Router router, Reports.Summary summary, @Nullable AttestationReport attestation) {}

  public Status of(List<OfRouter> reports) {
    ProberStatus prober =
        agent.prober() == null ? new ProberStatus(0, 0, 0, 0, List.of()) : agent.prober().status();
    RpkiStatus rpki = agent.rpki();
    Journal.Status journal = agent.records().journal().status();

    List<String> alarms = new ArrayList<>(journal == null ? List.of() : journal.alarms());
    List<String> problems = new ArrayList<>();
    Stream.ofNullable(agent.reloadProblem()).map(Text::printable).forEach(problems::add);
    problems.addAll(prober.problems());
    problems.addAll(rpki.problems());
    problems.addAll(agent.records().notifier().problems());
    Map<String, TracebackRole> traceback =
        agent.traceback() == null ? null : agent.traceback().status(problems::add);

    List<RouterStatus> routers = reports.stream().map(this::router).toList();
    Map<State, Integer> verdicts = new EnumMap<>(State.class);
    for (OfRouter report : reports) {
      String name = report.router.config().name() + ": ";
      report
          .summary
          .verdicts()
          .forEach((state, count) -> verdicts.merge(state, count, Integer::sum));
      if (report.attestation != null) {
        report.attestation.problems().forEach(problem -> problems.add(name + problem));
      }
      agent
          .problems(report.router, report.summary)
          .forEach(problem -> problems.add(name + problem));
      Stream.ofNullable(report.summary.alarm()).forEach(alarm -> alarms.add(name + alarm));
    }

    Config config = agent.config();
    return new Status(
        Version.current(),
        agent.startedAt().truncatedTo(ChronoUnit.SECONDS),
        agent.configuredAt().truncatedTo(ChronoUnit.MILLIS),
        tokenFile.toString(),
        agent.isPaused(),
        routers.stream().mapToLong(RouterStatus::steered).sum(),
        Status.Steering.sum(routers),
        routers.stream().mapToLong(RouterStatus::routes).sum(),
        verdicts,
        new Status.Policy(
            Values.label(config.policy().pending()), Values.label(config.policy().invalid())),
        routers,
        alarms,
        problems,
        new Status.Prober(
            agent.prober() != null,
            Values.label(config.probe().settings().method()),
            prober.sent(),
            prober.inFlight(),
            prober.queued(),
            prober.egresses()),
        rpki,
        agent.records().incidents().counts(),
        journal,
        traceback);
  }

  private RouterStatus router(OfRouter report) {
    RouterConfig config = report.router.config();
    Reports.Summary summary = report.summary;
    BgpSession session = report.router.session();
    Refreshes.Status refresh = summary.refresh();
    SteeringReport steering = summary.steering();
    RtrCache cache = report.router.cache();
    return new RouterStatus(
        config.name(),
        config.kind().label(),
        config.address().toString(),
        config.asn(),
        summary.identity() == null ? null : summary.identity().description(),
        summary.connected(),
        summary.neighborsUp(),
        summary.routes(),
        summary.staleRoutes(),
        Values.label(config.input()),
        steering.confirmed(),
        new RouterStatus.Steering(
            config.steer() != RouterConfig.Steer.KERNEL && config.isSteeredByFeed()
                ? "feed"
                : Values.label(config.steer()),
            steering.wanted(),
            steering.confirmed(),
            steering.stuck(),
            steering.declined(),
            steering.retries(),
            steering.unchecked()),
        summary.overrides(),
        summary.alerts(),
        RouterStatus.Model.of(summary.model()),
        summary.verdicts(),
        config.input() == RouterConfig.Input.BMP ? agent.bmp().stats(config.name()) : null,
        session == null ? null : session.status(),
        refresh == null
            ? null
            : new RouterStatus.Refresh(
                refresh.runs(), refresh.failures(), refresh.waiting(), refresh.error()),
        cache == null ? null : RouterStatus.Rtr.of(requireNonNull(config.rtr()), cache.status()),
        report.attestation);
  }
}
