package org.pathproof.api;

import static io.netty.handler.codec.http.HttpMethod.DELETE;
import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpMethod.POST;

import io.netty.handler.codec.http.HttpMethod;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.pathproof.model.Text;

/** Every call of the API. A test holds openapi.yaml to this list. */
final class ApiRoutes {
  /** These tell next to nothing, and anyone may call them. */
  static final Set<String> OPEN = Set.of("/ready", "/health");

  private static final String BASE = "/api/v1/";

  sealed interface Answer {}

  record Whole(CompletableFuture<Reply> reply) implements Answer {
    static Whole of(Reply reply) {
      return new Whole(CompletableFuture.completedFuture(reply));
    }
  }

  /** For a call that may restart the agent, and take any time. */
  record Lasting(Supplier<CompletableFuture<Reply>> begin) implements Answer {}

  record Streamed(RouteListing listing) implements Answer {}

  record Route(HttpMethod method, String path, BiFunction<Endpoints, Query, Answer> endpoint) {}

  static final List<Route> ALL =
      List.of(
          new Route(GET, "/ready", (api, query) -> Whole.of(api.ready(query))),
          new Route(GET, "/health", (api, query) -> new Whole(api.health(query))),
          new Route(GET, "/metrics", (api, query) -> new Whole(api.metrics(query))),
          new Route(GET, BASE + "openapi.yaml", (api, query) -> Whole.of(Endpoints.openApi(query))),
          json(GET, "status", Endpoints::status),
          json(GET, "token-file", Endpoints::tokenFile),
          json(GET, "peers", Endpoints::peers),
          new Route(GET, BASE + "routes", (api, query) -> new Streamed(api.routes(query))),
          json(GET, "search", Endpoints::search),
          json(GET, "trends", Endpoints::trends),
          json(GET, "trends/peers", Endpoints::peerTrends),
          json(GET, "explain", Endpoints::explain),
          json(GET, "traceback/tree", Endpoints::tracebackTree),
          json(POST, "recheck", Endpoints::recheck),
          json(POST, "pause", (api, query) -> api.enforcement.setPaused(query, true)),
          json(POST, "resume", (api, query) -> api.enforcement.setPaused(query, false)),
          new Route(POST, BASE + "reload", (api, query) -> new Lasting(() -> api.reload(query))),
          json(GET, "overrides", (api, query) -> api.enforcement.overrides(query)),
          json(POST, "overrides", (api, query) -> api.enforcement.override(query)),
          json(DELETE, "overrides", (api, query) -> api.enforcement.clearOverride(query)),
          json(GET, "history", (api, query) -> api.journal.read(JournalCall.HISTORY, query)),
          json(GET, "incidents", (api, query) -> api.journal.read(JournalCall.INCIDENTS, query)),
          json(GET, "alerts", (api, query) -> api.journal.read(JournalCall.ALERTS, query)),
          json(POST, "acknowledge", (api, query) -> api.journal.acknowledge(query)));

  private ApiRoutes() {}

  private static Route json(
      HttpMethod method, String name, BiFunction<Endpoints, Query, CompletableFuture<?>> endpoint) {
    return new Route(
        method,
        BASE + name,
        endpoint.andThen(answer -> new Whole(answer.thenApply(body -> Reply.json(200, body)))));
  }

  static Route find(HttpMethod method, String path) {
    List<Route> here = ALL.stream().filter(route -> route.path().equals(path)).toList();
    if (here.isEmpty()) {
      throw new ApiException(
          404, "there is no " + Text.quoted(path) + "; start at " + BASE + "status");
    }
    for (Route route : here) {
      if (route.method().equals(method)) {
        return route;
      }
    }
    String methods =
        here.stream().map(route -> route.method().name()).collect(Collectors.joining(" or "));
    throw new ApiException(405, "use " + methods + " for this call");
  }
}
