package org.pathproof.api;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.pathproof.agent.Router;
import org.pathproof.journal.json.Json;
import org.pathproof.model.Prefix;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.report.RouteQuery;
import org.pathproof.policy.verdict.PathReport;

/** Produces a JSON array of routes piece by piece, so that millions need little memory. */
final class RouteListing {
  private final Deque<Router> routers;
  private final RouteQuery query;
  private Prefix cursor;
  private boolean started;

  RouteListing(List<Router> routers, RouteQuery query) {
    this.routers = new ArrayDeque<>(routers);
    this.query = query;
    this.cursor = query.first();
  }

  boolean hasNext() {
    return !routers.isEmpty();
  }

  /**
   * The next piece, which may be empty. It is rendered on {@code renderer}, not the policy's
   * thread.
   */
  CompletableFuture<String> next(Executor renderer) {
    Router router = routers.getFirst();
    Prefix from = cursor;
    return router
        .slice(policy -> policy.reports().routes(query, from))
        .thenApplyAsync(page -> render(router, page), renderer);
  }

  private String render(Router router, Reports.Page page) {
    StringBuilder text = new StringBuilder();
    for (PathReport path : page.paths()) {
      text.append(started ? ",\n" : "[\n").append(Json.path(router.config().name(), path));
      started = true;
    }
    Prefix next = page.next();
    cursor = next == null ? query.first() : next;
    if (next == null) {
      routers.removeFirst();
    }
    return text.append(hasNext() ? "" : started ? "\n]\n" : "[]\n").toString();
  }
}
