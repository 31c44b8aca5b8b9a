package org.pathproof.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.Agent;
import org.pathproof.agent.AttestationReport;
import org.pathproof.agent.Router;
import org.pathproof.agent.TracebackService;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.bgp.speaker.SessionStatus;
import org.pathproof.bmp.BmpStats;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.Values;
import org.pathproof.journal.Journal;
import org.pathproof.journal.incidents.IncidentTracker;
import org.pathproof.journal.json.Json;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.State;
import org.pathproof.model.Text;
import org.pathproof.model.Version;
import org.pathproof.policy.report.Reports;
import org.pathproof.prober.Prober;
import org.pathproof.prober.ProberStatus;
import org.pathproof.routers.feed.Refresher;
import org.pathproof.rpki.sources.RpkiStatus;
import org.pathproof.rtr.RtrCache;
import org.pathproof.rtr.RtrStatus;

/** The answer to {@code status}: counts, and whatever is wrong with how to mend it. */
final class StatusReport {

  private final Agent agent;
  private final Path tokenFile;

  StatusReport(Agent agent, Path tokenFile) {
    this.agent = agent;
    this.tokenFile = tokenFile;
  }

  /** What must be found out on a router's own thread. */
  record OfRouter(Reports.Summary summary, @Nullable AttestationReport attestation) {}

  /** Takes one report for each router, in order. */
  JsonNode render(List<OfRouter> reports) {
    List<Reports.Summary> summaries = reports.stream().map(OfRouter::summary).toList();
    Map<State, Integer> verdicts = new EnumMap<>(State.class);
    summaries.forEach(
        summary ->
            summary
                .verdicts()
                .forEach((state, count) -> verdicts.merge(state, count, Integer::sum)));
    ObjectNode json =
        Json.object()
            .put("version", Version.current())
            .put("startedAt", agent.startedAt().truncatedTo(ChronoUnit.SECONDS).toString())
            .put("configuredAt", Json.time(agent.configuredAt().toEpochMilli()))
            .put("tokenFile", tokenFile.toString())
            .put("paused", agent.isPaused())
            .put("steered", summaries.stream().mapToLong(Reports.Summary::steered).sum())
            .put("routes", summaries.stream().mapToLong(Reports.Summary::routes).sum());
    json.set("verdicts", Json.counts(verdicts));
    json.putObject("policy")
        .put("pending", Values.label(agent.config().policy().pending()))
        .put("invalid", Values.label(agent.config().policy().invalid()));
    ArrayNode routers = json.putArray("routers");
    ArrayNode alarms = json.putArray("alarms");
    ArrayNode problems = json.putArray("problems");
    String reload = agent.reloadProblem();
    if (reload != null) {
      problems.add(Text.printable(reload));
    }
    json.set("prober", prober(problems::add));
    json.set("rpki", rpki(agent.rpki(), problems::add));
    IncidentTracker.Counts incidents = agent.records().incidents().counts();
    json.putObject("incidents")
        .put("open", incidents.open())
        .put("unacknowledged", incidents.unacknowledged());
    Journal.Status journal = agent.records().journal().status();
    json.set("journal", journal == null ? null : journal(journal, alarms::add));
    agent.records().notifier().problems().forEach(problems::add);
    TracebackService traceback = agent.traceback();
    json.set("traceback", traceback == null ? null : traceback.status(problems::add));
    for (int i = 0; i < summaries.size(); i++) {
      Router router = agent.routers().get(i);
      Reports.Summary summary = summaries.get(i);
      String name = router.config().name();
      AttestationReport attestation = reports.get(i).attestation();
      routers.add(
          router(router, summary)
              .<ObjectNode>set("attestation", attestation == null ? null : attestation.json()));
      if (attestation != null) {
        attestation.problems().forEach(problem -> problems.add(name + ": " + problem));
      }
      agent.problems(router, summary).forEach(problem -> problems.add(name + ": " + problem));
      if (summary.alarm() != null) {
        alarms.add(name + ": " + summary.alarm());
      }
    }
    return json;
  }

  private static ObjectNode journal(Journal.Status journal, Consumer<String> alarms) {
    journal.alarms().forEach(alarms);
    return Json.object()
        .put("bytes", journal.bytes())
        .put("queued", journal.queued())
        .put("dropped", journal.dropped());
  }

  private ObjectNode prober(Consumer<String> problems) {
    Prober prober = agent.prober();
    ObjectNode json =
        Json.object()
            .put("enabled", prober != null)
            .put("method", Values.label(agent.config().probe().settings().method()));
    ProberStatus status =
        prober == null ? new ProberStatus(0, 0, 0, 0, List.of()) : prober.status();
    status.problems().forEach(problems);
    return json.put("sent", status.sent())
        .put("inFlight", status.inFlight())
        .put("queued", status.queued())
        .put("egresses", status.egresses());
  }

  private ObjectNode router(Router router, Reports.Summary summary) {
    RouterConfig config = router.config();
    RouteEvent.Identity identity = summary.identity();
    ObjectNode json =
        Json.object()
            .put("name", config.name())
            .put("kind", config.kind().label())
            .put("address", config.address().toString())
            .put("asn", config.asn())
            .put("software", identity == null ? null : identity.description())
            .put("connected", summary.connected())
            .put("neighborsUp", summary.neighborsUp())
            .put("routes", summary.routes())
            .put("staleRoutes", summary.staleRoutes())
            .put("input", Values.label(config.input()))
            .put("steered", summary.steered())
            .put("overrides", summary.overrides())
            .put("alerts", summary.alerts());
    json.set("model", Json.model(summary.model()));
    json.set("verdicts", Json.counts(summary.verdicts()));
    json.set(
        "bmp",
        config.input() == RouterConfig.Input.BMP ? bmp(agent.bmp().stats(config.name())) : null);
    BgpSession session = router.session();
    json.set("bgp", session == null ? null : session(session.status()));
    Refresher.Status refresh = router.refreshStatus();
    json.set("refresh", refresh == null ? null : refresh(refresh));
    RtrCache cache = router.cache();
    json.set("rtr", cache == null ? null : feed(requireNonNull(config.rtr()), cache.status()));
    return json;
  }

  private static ObjectNode feed(RouterConfig.Rtr config, RtrStatus status) {
    ObjectNode json =
        Json.object()
            .put("listen", Values.format(config.listen()))
            .put("served", status.ready())
            .put("serial", status.serial())
            .put("records", status.records())
            .put("queued", status.queued())
            .put("lastError", status.lastError());
    ArrayNode clients = json.putArray("clients");
    status
        .clients()
        .forEach(
            client ->
                clients
                    .addObject()
                    .put("address", client.address())
                    .put("version", client.version())
                    .put("serial", client.serial()));
    return json;
  }

  private static ObjectNode bmp(BmpStats bmp) {
    return Json.object()
        .put("connections", bmp.connections())
        .put("messages", bmp.messages())
        .put("badMessages", bmp.badMessages())
        .put("lastError", bmp.lastError());
  }

  private static ObjectNode session(SessionStatus bgp) {
    return Json.object()
        .put("state", bgp.state())
        .put("advertised", bgp.advertised())
        .put("queued", bgp.queued())
        .put("updatesSent", bgp.updatesSent())
        .put("updatesReceived", bgp.updatesReceived())
        .put("lastError", bgp.lastError());
  }

  private static ObjectNode refresh(Refresher.Status refresh) {
    return Json.object()
        .put("runs", refresh.runs())
        .put("failures", refresh.failures())
        .put("waiting", refresh.waiting())
        .put("lastError", refresh.error());
  }

  private static ObjectNode rpki(RpkiStatus rpki, Consumer<String> problems) {
    rpki.problems().forEach(problems);
    ObjectNode json =
        Json.object()
            .put("ready", rpki.ready())
            .put("vrps", rpki.vrps())
            .put("aspas", rpki.aspas())
            .put("routerKeys", rpki.routerKeys())
            .put("rpvs", rpki.rpvs())
            .put("validatedAt", Json.text(rpki.validatedAt()));
    ArrayNode sources = json.putArray("sources");
    rpki.sources()
        .forEach(
            source ->
                sources
                    .addObject()
                    .put("name", source.name())
                    .put("inUse", source.inUse())
                    .put("vrps", source.vrps())
                    .put("builtAt", Json.text(source.builtAt()))
                    .put("problem", source.problem()));
    return json;
  }
}
