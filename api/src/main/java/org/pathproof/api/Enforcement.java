package org.pathproof.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.pathproof.agent.Agent;
import org.pathproof.agent.Router;
import org.pathproof.config.Values;
import org.pathproof.journal.json.Json;
import org.pathproof.model.AgentClock;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.Text;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.verdict.VerdictOverride;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The calls by which the operator takes over: overrides, pause and resume. */
final class Enforcement {
  private static final Logger LOG = LoggerFactory.getLogger(Enforcement.class);
  private static final Duration LONGEST_OVERRIDE = Duration.ofDays(366);
  private static final int LONGEST_NOTE = 200;

  private final Agent agent;

  Enforcement(Agent agent) {
    this.agent = agent;
  }

  CompletableFuture<JsonNode> setPaused(Query query, boolean paused) {
    query.allow();
    return CompletableFuture.supplyAsync(
        () -> Json.object().put("paused", paused).put("warning", agent.setPaused(paused)),
        task -> new Thread(task, "pause").start());
  }

  CompletableFuture<?> overrides(Query query) {
    return Endpoints.gather(
            query.allow("router").routers(agent),
            (router, policy) ->
                policy.verdicts().overrides().stream()
                    .map(override -> json(router, override))
                    .toList())
        .thenApply(Endpoints::flatten);
  }

  private static ObjectNode json(Router router, VerdictOverride override) {
    return Json.object()
        .put("router", router.config().name())
        .put("prefix", override.prefix().toString())
        .put("peer", Json.text(override.peer()))
        .put("state", override.state().toString())
        .put("until", Json.time(override.until()))
        .put("note", override.note());
  }

  CompletableFuture<JsonNode> override(Query query) {
    query.allow("prefix", "router", "peer", "state", "for", "until", "note");
    VerdictOverride override =
        new VerdictOverride(
            query.required("prefix", Prefix::parse),
            query.optional("peer", IpAddress::parse),
            query.required("state", Values.choice(List.of(State.VALID, State.INVALID))),
            AgentClock.now() + duration(query).toMillis(),
            Objects.requireNonNullElse(query.optional("note", Enforcement::note), ""));
    return sum(query, policy -> policy.verdicts().override(override, AgentClock.now()))
        .thenApplyAsync(
            paths -> {
              if (paths == 0) {
                throw new ApiException(
                    404,
                    "no such path of "
                        + override.prefix()
                        + " is checked, so there is no verdict to override");
              }
              LOG.info(
                  "override: {} from {} is {} until {}",
                  override.prefix(),
                  override.peer() == null ? "all neighbours" : override.peer(),
                  override.state(),
                  Json.time(override.until()));
              return Json.object()
                  .put("prefix", override.prefix().toString())
                  .put("state", override.state().toString())
                  .put("until", Json.time(override.until()))
                  .put("paths", paths)
                  .put("warning", agent.storeOverrides());
            });
  }

  CompletableFuture<JsonNode> clearOverride(Query query) {
    Prefix prefix = query.allow("prefix", "router", "peer").required("prefix", Prefix::parse);
    IpAddress peer = query.optional("peer", IpAddress::parse);
    return sum(query, policy -> policy.verdicts().clearOverride(prefix, peer, AgentClock.now()))
        .thenApplyAsync(
            cleared -> {
              if (cleared == 0) {
                throw new ApiException(
                    404,
                    "there is no such override of " + prefix + "; 'pathproof override' lists them");
              }
              LOG.info("override: cleared {} of {}", cleared, prefix);
              return Json.object()
                  .put("prefix", prefix.toString())
                  .put("cleared", cleared)
                  .put("warning", agent.storeOverrides());
            });
  }

  private CompletableFuture<Integer> sum(Query query, Function<RouterPolicy, Integer> task) {
    return Endpoints.gather(query.routers(agent), (router, policy) -> task.apply(policy))
        .thenApply(counts -> counts.stream().mapToInt(Integer::intValue).sum());
  }

  static String note(String text) {
    if (text.length() > LONGEST_NOTE) {
      throw new IllegalArgumentException("use at most " + LONGEST_NOTE + " characters");
    }
    return Text.printable(text);
  }

  private static Duration duration(Query query) {
    Duration length = query.optional("for", Values::duration);
    Instant until = query.optional("until", Values::time);
    if ((length == null) == (until == null)) {
      throw new ApiException(
          400,
          "say when the override ends, with either 'for' (like 2h) or 'until' (like"
              + " 2030-01-31T18:00Z)");
    }
    Duration duration = length != null ? length : Duration.between(Instant.now(), until);
    if (duration.isNegative() || duration.isZero() || duration.compareTo(LONGEST_OVERRIDE) > 0) {
      throw new ApiException(
          400,
          "an override must end in the future, and within " + LONGEST_OVERRIDE.toDays() + " days");
    }
    return duration;
  }
}
