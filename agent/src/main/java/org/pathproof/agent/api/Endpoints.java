package org.pathproof.agent.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.pathproof.agent.config.Values;
import org.pathproof.agent.json.Json;
import org.pathproof.agent.runtime.Agent;
import org.pathproof.agent.runtime.Router;
import org.pathproof.agent.traceback.TracebackService;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.Text;
import org.pathproof.model.View;
import org.pathproof.policy.Reports;
import org.pathproof.policy.RouteQuery;
import org.pathproof.policy.RouterPolicy;

/** What each route of the API answers, apart from HTTP itself. */
final class Endpoints {
  private final Agent agent;
  private final StatusReport status;
  final Enforcement enforcement;
  final JournalEndpoints journal;

  Endpoints(Agent agent, Path tokenFile) {
    this.agent = agent;
    this.enforcement = new Enforcement(agent);
    this.journal = agent.own(new JournalEndpoints(agent.records()));
    this.status = new StatusReport(agent, tokenFile);
  }

  /** Runs a task for each router on that router's thread, and gathers the results in order. */
  static <T> CompletableFuture<List<T>> gather(
      List<Router> routers, BiFunction<Router, RouterPolicy, T> task) {
    List<CompletableFuture<T>> calls =
        routers.stream().map(router -> router.call(policy -> task.apply(router, policy))).toList();
    return CompletableFuture.allOf(calls.toArray(CompletableFuture[]::new))
        .thenApply(done -> calls.stream().map(CompletableFuture::join).toList());
  }

  static ArrayNode flatten(List<List<ObjectNode>> lists) {
    ArrayNode array = Json.MAPPER.createArrayNode();
    lists.forEach(array::addAll);
    return array;
  }

  boolean isReady() {
    return agent.isReady();
  }

  CompletableFuture<JsonNode> status(Query query) {
    query.allow();
    return gather(
            agent.routers(),
            (router, policy) ->
                new StatusReport.OfRouter(policy.reports().summary(), router.attestation()))
        .thenApply(status::render);
  }

  CompletableFuture<JsonNode> peers(Query query) {
    return gather(
            query.allow("router").routers(agent),
            (router, policy) ->
                policy.reports().sessions().stream()
                    .map(session -> Json.session(router.config().name(), session))
                    .toList())
        .thenApply(Endpoints::flatten);
  }

  RouteListing routes(Query query) {
    query.allow("state", "prefix", "within", "router", "peer", "view");
    Prefix exact = query.optional("prefix", Prefix::parse);
    Prefix within = query.optional("within", Prefix::parse);
    if (exact != null && within != null) {
      throw new ApiException(400, "give either prefix or within, not both");
    }
    return new RouteListing(
        query.routers(agent),
        new RouteQuery(
            exact != null ? exact : within,
            exact != null,
            query.optional("state", Values.choice(State.class)),
            query.optional("peer", IpAddress::parse),
            query.optional("view", Endpoints::views)));
  }

  private static Set<View> views(String text) {
    try {
      return text.equalsIgnoreCase("all")
          ? EnumSet.allOf(View.class)
          : Set.of(Values.choice(View.class).apply(text));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(e.getMessage() + ", all", e);
    }
  }

  CompletableFuture<JsonNode> explain(Query query) {
    Function<Reports, Prefix> subject = subject(query.allow("prefix", "router"));
    return gather(
            query.routers(agent),
            (router, policy) -> {
              Prefix prefix = subject.apply(policy.reports());
              return new Explained(
                  prefix,
                  policy.reports().explain(prefix).stream()
                      .map(path -> Json.explanation(router.config(), path))
                      .toList(),
                  router.board().covering(prefix).stream()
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
              ObjectNode json = Json.object().put("prefix", first.prefix.toString());
              json.set("paths", flatten(routers.stream().map(Explained::paths).toList()));
              return json.set(
                  "evidence", flatten(routers.stream().map(Explained::evidence).toList()));
            });
  }

  private record Explained(Prefix prefix, List<ObjectNode> paths, List<ObjectNode> evidence) {}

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
