package org.pathproof.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.pathproof.agent.Agent;
import org.pathproof.agent.Router;
import org.pathproof.config.Values;
import org.pathproof.journal.json.Json;
import org.pathproof.model.AgentClock;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.report.RouteQuery;

/** One page of routes. It ends when it is full or has taken its time, and says where to go on. */
final class RouteSearch {
  private static final int USUAL_PATHS = 100;
  private static final int MOST_PATHS = 1_000;
  private static final long LONGEST_MILLIS = 250;

  private final RouteQuery filter;
  private final int limit;
  private final Deque<Router> routers;
  private final Executor renderer;
  private final long deadline = AgentClock.now() + LONGEST_MILLIS;
  private final ArrayNode paths = Json.MAPPER.createArrayNode();
  private Prefix cursor;

  RouteSearch(Agent agent, Query query, Executor renderer) {
    this.renderer = renderer;
    filter = RouteFilters.read(query, "from", "limit");
    limit = query.or("limit", USUAL_PATHS, Values.integer(1, MOST_PATHS));
    routers = new ArrayDeque<>(query.routers(agent));
    cursor = query.or("from", filter.first(), this::skipTo);
  }

  /** A cursor is a router's name and a prefix, so it stays good however the table changes. */
  private Prefix skipTo(String text) {
    String[] parts = text.split(",", -1);
    while (!routers.isEmpty() && !routers.getFirst().config().name().equals(parts[0])) {
      routers.removeFirst();
    }
    if (parts.length != 2 || routers.isEmpty()) {
      throw new IllegalArgumentException(Text.quoted(text) + " is not the 'next' of this search");
    }
    return Prefix.parse(parts[1]);
  }

  CompletableFuture<JsonNode> run() {
    CompletableFuture<JsonNode> result = new CompletableFuture<>();
    look(result);
    return result;
  }

  private void look(CompletableFuture<JsonNode> result) {
    Prefix from = cursor;
    int wanted = limit - paths.size();
    var unused =
        routers
            .getFirst()
            .slice(policy -> policy.reports().routes(filter, from, wanted))
            .thenAcceptAsync(page -> take(page, result), renderer)
            .whenComplete(
                (done, failure) -> {
                  if (failure != null) {
                    result.completeExceptionally(failure);
                  }
                });
  }

  private void take(Reports.Page page, CompletableFuture<JsonNode> result) {
    String router = routers.getFirst().config().name();
    page.paths().forEach(path -> paths.add(Json.path(router, path)));
    cursor = Objects.requireNonNullElse(page.next(), filter.first());
    if (page.next() == null) {
      routers.removeFirst();
    }
    if (routers.isEmpty() || paths.size() >= limit || AgentClock.now() >= deadline) {
      String next = routers.isEmpty() ? null : routers.getFirst().config().name() + "," + cursor;
      result.complete(Json.object().put("next", next).set("paths", paths));
    } else {
      look(result);
    }
  }
}
