package org.pathproof.api.metrics;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.Agent;
import org.pathproof.agent.Router;
import org.pathproof.agent.TracebackService;
import org.pathproof.agent.meters.RouterMeters;
import org.pathproof.config.Values;
import org.pathproof.model.AgentClock;
import org.pathproof.model.Version;
import org.pathproof.rpki.sources.RpkiStatus;

/** The metrics that need no answer from a policy, and so are there when one is stalled. */
final class LiveMetrics {
  private LiveMetrics() {}

  static void queue(Exposition out, String queue, @Nullable Integer depth) {
    out.with("queue", queue).add("pathproof_queue_depth", "Items that wait in a queue.", depth);
  }

  /** {@code at}: by the agent's clock; 0 if the input has never come. */
  static void age(Exposition out, String input, String name, long at) {
    age(out, input, name, at == 0 ? null : Instant.now().minusMillis(AgentClock.now() - at));
  }

  /** For a time by the wall clock. */
  private static void age(Exposition out, String input, String name, @Nullable Instant at) {
    out.with("input", input, "name", name)
        .add(
            "pathproof_input_age_seconds",
            "The age of an input's newest data.",
            at == null ? null : Duration.between(at, Instant.now()).toMillis() / 1e3);
  }

  static void write(Exposition out, Agent agent, Predicate<Router> answers) {
    out.with("version", Version.current())
        .add("pathproof_build_info", "The version, as a label.", 1);
    out.add(
        "pathproof_ready", "Whether every input is loaded and every feed served.", agent.isReady());
    out.add("pathproof_paused", "Whether enforcement is paused.", agent.isPaused());
    queue(out, "notifications", agent.records().notifier().waiting());
    age(out, "configuration", "", agent.configuredAt());
    rpki(out, agent.rpki());
    TracebackService traceback = agent.traceback();
    age(out, "traceback", "", traceback == null ? null : traceback.lastCollectedAt());
    for (Router router : agent.routers()) {
      String name = router.config().name();
      age(out, "routes", name, router.lastEventAt());
      age(out, "probes", name, router.meters().lastProbeAt);
      router(out.with("router", name), router, answers.test(router));
    }
  }

  private static void rpki(Exposition out, RpkiStatus rpki) {
    Map.of(
            "vrp",
            rpki.vrps(),
            "aspa",
            rpki.aspas(),
            "router-key",
            rpki.routerKeys(),
            "rpv",
            rpki.rpvs())
        .forEach(
            (type, count) ->
                out.with("type", type)
                    .add("pathproof_rpki_records", "Real RPKI records in use.", count));
    for (RpkiStatus.Source source : rpki.sources()) {
      Exposition named = out.with("name", source.name());
      named.add(
          "pathproof_rpki_source_in_use", "Whether this source's data is used.", source.inUse());
      named.add(
          "pathproof_rpki_source_failing",
          "Whether this source has a problem.",
          source.problem() != null);
      age(out, "vrps", source.name(), source.builtAt());
    }
    age(out, "trust-anchors", "", rpki.validatedAt());
    age(out, "slurm", "", rpki.slurmReadAt());
  }

  private static void router(Exposition out, Router router, boolean answers) {
    RouterMeters meters = router.meters();
    out.add(
        "pathproof_policy_responsive", "Whether the router's policy answers within 5 s.", answers);
    queue(out, "route-events", router.queuedEvents());
    queue(out, "policy-tasks", router.queuedTasks());
    out.add(
        "pathproof_internal_errors_total",
        "Faults in the policy's own code.",
        router.internalErrors());
    meters.probes.forEach(
        (outcome, count) ->
            out.with("outcome", Values.label(outcome).replace('_', '-'))
                .add("pathproof_probes_total", "Probes that have ended.", count));
    meters.verdictChanges.forEach(
        (state, count) ->
            out.with("state", state.toString())
                .add(
                    "pathproof_verdict_changes_total",
                    "Changes of a verdict, by the new state.",
                    count));
    out.add("pathproof_probe_rtt_seconds", "Round trips of answered probes.", meters.roundTrip);
    out.add(
        "pathproof_first_verdict_seconds",
        "From a path's arrival to its first verdict by probe.",
        meters.firstVerdict);
    out.add(
        "pathproof_feed_delivery_seconds",
        "From a change of the feed until it is delivered.",
        meters.delivery);
    out.add(
        "pathproof_policy_wait_seconds",
        "How long a question waits for the policy.",
        meters.policyAnswer);
  }
}
