package org.pathproof.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.pathproof.agent.Agent;
import org.pathproof.agent.Router;
import org.pathproof.agent.TracebackService;
import org.pathproof.api.metrics.Monitor;
import org.pathproof.api.metrics.Reading;
import org.pathproof.api.status.PeerStatus;
import org.pathproof.api.status.Status;
import org.pathproof.api.status.StatusReport;
import org.pathproof.config.Values;
import org.pathproof.journal.json.Json;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.report.RouteQuery;

/** What each route of the API answers, apart from HTTP itself. */
final class Endpoints {
  private final Agent agent;
  private final StatusReport status;
  private final Supplier<CompletableFuture<Reloaded>> reload;
  final Enforcement enforcement;
  final JournalEndpoints journal;

  final Monitor monitor;
  private final ScheduledExecutorService thread;

  /** {@code thread} renders the answers, which spares the policy that work. */
  Endpoints(
      Agent agent,
      Path tokenFile,
      Supplier<CompletableFuture<Reloaded>> reload,
      ScheduledExecutorService thread) {
    this.reload = reload;
    this.thread = thread;
    this.agent = agent;
    this.enforcement = new Enforcement(agent);
    this.journal = agent.own(new JournalEndpoints(agent.records()));
    this.status = new StatusReport(agent, tokenFile);
    Query all = new Query(Map.of());
    this.monitor =
        new Monitor(agent, () -> status(all).thenCombine(peers(all), Reading::new), thread);
  }

  /** Runs a task for each router on that router's thread, and gathers the results in order. */
  static <T> CompletableFuture<List<T>> gather(
      List<Router> routers, BiFunction<Router, RouterPolicy, T> task) {
    List<CompletableFuture<T>> calls =
        routers.stream().map(router -> router.call(policy -> task.apply(router, policy))).toList();
    return CompletableFuture.allOf(calls.toArray(CompletableFuture[]::new))
        .thenApply(done -> calls.stream().map(CompletableFuture::join).toList());
  }

  static <T> List<T> flatten(List<List<T>> lists) {
    return lists.stream().flatMap(List::stream).toList();
  }

  /** The API is the last listener to start. */
  Reply ready(Query query) {
    String feed = query.optional("feed", Function.identity());
    boolean ready =
        feed == null
            ? agent.isReady()
            : agent.routers().stream()
                .anyMatch(router -> router.config().name().equals(feed) && router.isServed());
    return Reply.json(ready ? 200 : 503, Json.object().put("ready", ready));
  }

  CompletableFuture<Reply> health(Query query) {
    query.allow();
    return monitor
        .health()
        .thenApply(
            health ->
                Reply.json(
                    health == Monitor.Health.STALLED ? 503 : 200,
                    Json.object().put("status", Values.label(health))));
  }

  CompletableFuture<Reply> metrics(Query query) {
    query.allow();
    return monitor
        .metrics()
        .thenApply(text -> new Reply(200, "text/plain; version=0.0.4; charset=utf-8", text));
  }

  CompletableFuture<Reply> reload(Query query) {
    query.allow();
    return reload
        .get()
        .thenApply(
            done ->
                done.problem() == null
                    ? Reply.json(200, Json.MAPPER.valueToTree(done))
                    : Reply.error(409, done.problem()));
  }

  /**
   * Unlike the status, this needs no policy to answer, so a command can pause one that is stuck.
   */
  CompletableFuture<?> tokenFile(Query query) {
    query.allow();
    return CompletableFuture.completedFuture(Map.of("tokenFile", status.tokenFile().toString()));
  }

  static Reply openApi(Query query) {
    query.allow();
    try (InputStream in = requireNonNull(Endpoints.class.getResourceAsStream("openapi.yaml"))) {
      return new Reply(200, "application/yaml", new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  CompletableFuture<?> trends(Query query) {
    return CompletableFuture.completedFuture(
        monitor.trends(
            query.allow("range").or("range", Duration.ofHours(1), Values.duration("1m", "1d"))));
  }

  CompletableFuture<?> peerTrends(Query query) {
    query.allow();
    return CompletableFuture.completedFuture(monitor.neighborTrends());
  }

  CompletableFuture<Status> status(Query query) {
    query.allow();
    return gather(
            agent.routers(),
            (router, policy) ->
                new StatusReport.OfRouter(
                    router, policy.reports().summary(), router.attestation(policy)))
        .thenApplyAsync(status::of, thread);
  }

  CompletableFuture<List<PeerStatus>> peers(Query query) {
    return gather(
            query.allow("router").routers(agent),
            (router, policy) -> Map.entry(router.config().name(), policy.reports().sessions()))
        .thenApplyAsync(
            routers ->
                routers.stream()
                    .flatMap(
                        router ->
                            router.getValue().stream()
                                .map(session -> PeerStatus.of(router.getKey(), session)))
                    .toList(),
            thread);
  }

  RouteListing routes(Query query) {
    RouteQuery filter = RouteFilters.read(query);
    return new RouteListing(query.routers(agent), filter);
  }

  CompletableFuture<JsonNode> search(Query query) {
    return new RouteSearch(agent, query, thread).run();
  }

  CompletableFuture<?> explain(Query query) {
    Function<Reports, Prefix> subject = subject(query.allow("prefix", "router"));
    return gather(
            query.routers(agent),
            (router, policy) -> {
              Prefix prefix = subject.apply(policy.reports());
              return new Explained(
                  prefix.toString(),
                  policy.reports().explain(prefix).stream()
                      .map(path -> Json.explanation(router.config(), path))
                      .toList(),
                  router.standingAlerts().covering(prefix).stream()
                      .map(alert -> Json.evidence(router.config().name(), alert))
                      .toList());
            })
        .thenApply(
            routers -> {
              Explained first =
                  routers.stream()
                      .filter(each -> !each.paths.isEmpty() || !each.evidence.isEmpty())
                      .findFirst()
                      .orElseThrow(
                          () ->
                              new ApiException(
                                  404,
                                  "no router has a route for "
                                      + query.required("prefix", Text::printable)));
              return new Explained(
                  first.prefix,
                  flatten(routers.stream().map(Explained::paths).toList()),
                  flatten(routers.stream().map(Explained::evidence).toList()));
            });
  }

  private record Explained(String prefix, List<ObjectNode> paths, List<ObjectNode> evidence) {}

  CompletableFuture<JsonNode> tracebackTree(Query query) {
    query.allow();
    TracebackService traceback = agent.traceback();
    JsonNode tree = traceback == null ? null : traceback.tree();
    if (tree == null) {
      throw new ApiException(404, "the traceback collector is off; configure traceback.collector");
    }
    return CompletableFuture.completedFuture(tree);
  }

  CompletableFuture<JsonNode> recheck(Query query) {
    Function<Reports, Prefix> subject = subject(query.allow("prefix", "router"));
    return gather(
            query.routers(agent),
            (router, policy) -> policy.verdicts().recheck(subject.apply(policy.reports())))
        .thenApply(
            counts -> {
              int paths = counts.stream().mapToInt(Integer::intValue).sum();
              String prefix = query.required("prefix", Text::printable);
              if (paths == 0) {
                throw new ApiException(
                    404,
                    "no path of "
                        + prefix
                        + " is checked; 'pathproof explain "
                        + prefix
                        + "' says why");
              }
              return Json.object().put("prefix", prefix).put("paths", paths);
            });
  }

  /** A bare address stands for the most specific prefix that contains it. */
  private static Function<Reports, Prefix> subject(Query query) {
    return query.required(
        "prefix",
        text -> {
          if (text.contains("/")) {
            Prefix prefix = Prefix.parse(text);
            return reports -> prefix;
          }
          IpAddress address = IpAddress.parse(text);
          return reports ->
              Objects.requireNonNullElse(
                  reports.longestMatch(address), Prefix.of(address, address.family().bits()));
        });
  }
}
