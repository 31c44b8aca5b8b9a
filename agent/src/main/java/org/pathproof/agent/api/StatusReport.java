package org.pathproof.agent.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.Version;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.Values;
import org.pathproof.agent.runtime.Agent;
import org.pathproof.agent.runtime.Router;
import org.pathproof.bmp.BmpStats;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.State;
import org.pathproof.policy.Reports;
import org.pathproof.policy.table.Neighbors;
import org.pathproof.prober.Prober;
import org.pathproof.prober.ProberStatus;
import org.pathproof.rtr.RtrCache;
import org.pathproof.rtr.RtrServer;
import org.pathproof.rtr.RtrStatus;

/** The answer to {@code status}: counts, and whatever is wrong with how to mend it. */
final class StatusReport {
  private static final int NEIGHBORS_NAMED = 5;

  private final Agent agent;
  private final Path tokenFile;

  StatusReport(Agent agent, Path tokenFile) {
    this.agent = agent;
    this.tokenFile = tokenFile;
  }

  /** Takes one summary for each router, in order. */
  JsonNode render(List<Reports.Summary> summaries) {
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
            .put("tokenFile", tokenFile.toString())
            .put("routes", summaries.stream().mapToLong(Reports.Summary::routes).sum());
    json.set("verdicts", Json.counts(verdicts));
    json.putObject("policy")
        .put("pending", Values.label(agent.config().policy().pending()))
        .put("invalid", Values.label(agent.config().policy().invalid()));
    ArrayNode routers = json.putArray("routers");
    ArrayNode alarms = json.putArray("alarms");
    ArrayNode problems = json.putArray("problems");
    json.set("prober", prober(problems::add));
    for (int i = 0; i < summaries.size(); i++) {
      Router router = agent.routers().get(i);
      Reports.Summary summary = summaries.get(i);
      String name = router.config().name();
      routers.add(router(router, summary));
      problems(router, summary, problem -> problems.add(name + ": " + problem));
      if (summary.alarm() != null) {
        alarms.add(name + ": " + summary.alarm());
      }
    }
    return json;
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
            .put("kind", Values.label(config.kind()))
            .put("address", config.address().toString())
            .put("asn", config.asn())
            .put("software", identity == null ? null : identity.description())
            .put("connected", summary.connected())
            .put("neighborsUp", summary.neighborsUp())
            .put("routes", summary.routes())
            .put("staleRoutes", summary.staleRoutes());
    json.set("verdicts", Json.counts(summary.verdicts()));
    BmpStats bmp = agent.bmp().stats(config.name());
    json.putObject("bmp")
        .put("connections", bmp.connections())
        .put("messages", bmp.messages())
        .put("badMessages", bmp.badMessages())
        .put("lastError", bmp.lastError());
    RtrCache cache = router.cache();
    json.set("rtr", cache == null ? null : feed(requireNonNull(config.rtr()), cache.status()));
    return json;
  }

  private static ObjectNode feed(RouterConfig.Rtr config, RtrStatus status) {
    ObjectNode json =
        Json.object()
            .put("listen", Values.format(config.listen()))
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

  private void problems(Router router, Reports.Summary summary, Consumer<String> problems) {
    RouterConfig config = router.config();
    String remedy =
        config.kind() == RouterConfig.Kind.FRR
            ? "; start bgpd with -M rpki -M bmp, and apply 'pathproof router-config'"
            : "; configure that on the router";
    if (!summary.connected()) {
      problems.accept(
          "no BMP connection from "
              + config.address()
              + " to "
              + Values.format(agent.config().bmp().listen())
              + remedy
              + refused(agent.bmp().lastRefused()));
    }
    RtrCache cache = router.cache();
    if (cache != null && cache.status().clients().isEmpty()) {
      IpAddress stranger =
          agent.rtrServers().stream()
              .map(RtrServer::lastRefused)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(null);
      problems.accept(
          "no RTR connection from "
              + config.address()
              + " to "
              + Values.format(requireNonNull(config.rtr()).listen())
              + ", so verdicts have no effect"
              + remedy
              + refused(stranger));
    }
    String localError = router.localError();
    if (localError != null) {
      problems.accept(localError);
    }
    // The router's own routes pass no inbound policy.
    List<Peer> blind =
        summary.withoutPrePolicy().stream()
            .filter(peer -> !peer.address().isUnspecified())
            .toList();
    if (!blind.isEmpty()) {
      String named =
          blind.stream()
              .limit(NEIGHBORS_NAMED)
              .map(Peer::toString)
              .collect(Collectors.joining(", "));
      problems.accept(
          "the pre-policy view of "
              + named
              + (blind.size() > NEIGHBORS_NAMED ? " and others" : "")
              + " has only withdrawals, and verdicts cannot act there; set 'neighbor ADDRESS"
              + " soft-reconfiguration inbound' for each address family");
    }
    if (summary.ignoredReports() > 0) {
      problems.accept(
          "more than "
              + Neighbors.LIMIT
              + " sessions; "
              + summary.ignoredReports()
              + " reports were ignored; monitor fewer");
    }
    if (router.internalErrors() > 0) {
      problems.accept(
          router.internalErrors()
              + " internal errors; the log has their causes; restart the agent and report them");
    }
  }

  private static String refused(@Nullable IpAddress stranger) {
    return stranger == null
        ? ""
        : " (one from " + stranger + " was refused: if that is this router, correct its 'address')";
  }
}
