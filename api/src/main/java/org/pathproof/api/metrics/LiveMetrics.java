package org.pathproof.api.metrics;

import java.time.Duration;
import java.time.Instant;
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

  static Exposition.Family queues(Exposition out) {
    return out.gauge("pathproof_queue_depth", "Items that wait in a queue.");
  }

  /** {@code at}: by the agent's clock; 0 if the input has never come. */
  static void age(Exposition out, String input, String name, long at) {
    if (at != 0) {
      ages(out).add((AgentClock.now() - at) / 1e3, "input", input, "name", name);
    }
  }

  /** For a time by the wall clock. */
  private static void age(Exposition out, String input, String name, @Nullable Instant at) {
    if (at != null) {
      ages(out)
          .add(Duration.between(at, Instant.now()).toMillis() / 1e3, "input", input, "name", name);
    }
  }

  private static Exposition.Family ages(Exposition out) {
    return out.gauge("pathproof_input_age_seconds", "The age of an input's newest data.");
  }

  static void write(Exposition out, Agent agent, Predicate<Router> answers) {
    out.gauge("pathproof_build_info", "The version, as a label.")
        .add(1, "version", Version.current());
    out.gauge("pathproof_ready", "Whether every input is loaded and every feed served.")
        .add(agent.isReady());
    out.gauge("pathproof_paused", "Whether enforcement is paused.").add(agent.isPaused());
    queues(out).add(agent.records().notifier().waiting(), "queue", "notifications");
    age(out, "configuration", "", agent.configuredAt());
    rpki(out, agent.rpki());
    TracebackService traceback = agent.traceback();
    age(out, "traceback", "", traceback == null ? null : traceback.lastCollectedAt());
    for (Router router : agent.routers()) {
      out.gauge("pathproof_policy_responsive", "Whether the router's policy answers within 5 s.")
          .add(answers.test(router), "router", router.config().name());
      router(out, router);
    }
  }

  private static void rpki(Exposition out, RpkiStatus rpki) {
    Exposition.Family records = out.gauge("pathproof_rpki_records", "Real RPKI records in use.");
    records.add(rpki.vrps(), "type", "vrp");
    records.add(rpki.aspas(), "type", "aspa");
    records.add(rpki.routerKeys(), "type", "router-key");
    records.add(rpki.rpvs(), "type", "rpv");
    Exposition.Family inUse =
        out.gauge("pathproof_rpki_source_in_use", "Whether this source's data is used.");
    Exposition.Family failing =
        out.gauge("pathproof_rpki_source_failing", "Whether this source has a problem.");
    for (RpkiStatus.Source source : rpki.sources()) {
      inUse.add(source.inUse(), "name", source.name());
      failing.add(source.problem() != null, "name", source.name());
      age(out, "vrps", source.name(), source.builtAt());
    }
    age(out, "trust-anchors", "", rpki.validatedAt());
    age(out, "slurm", "", rpki.slurmReadAt());
  }

  private static void router(Exposition out, Router router) {
    String name = router.config().name();
    RouterMeters meters = router.meters();
    age(out, "routes", name, router.lastEventAt());
    age(out, "probes", name, meters.lastProbeAt);
    queues(out).add(router.queuedEvents(), "queue", "route-events", "router", name);
    queues(out).add(router.queuedTasks(), "queue", "policy-tasks", "router", name);
    out.counter("pathproof_internal_errors_total", "Faults in the policy's own code.")
        .add((double) router.internalErrors(), "router", name);
    meters.probes.forEach(
        (outcome, count) ->
            out.counter("pathproof_probes_total", "Probes that have ended.")
                .add(
                    count.doubleValue(),
                    "router",
                    name,
                    "outcome",
                    Values.label(outcome).replace('_', '-')));
    meters.verdictChanges.forEach(
        (state, count) ->
            out.counter(
                    "pathproof_verdict_changes_total", "Changes of a verdict, by the new state.")
                .add(count.doubleValue(), "router", name, "state", state.toString()));
    out.histogram("pathproof_probe_rtt_seconds", "Round trips of answered probes.")
        .add(meters.roundTrip, "router", name);
    out.histogram(
            "pathproof_first_verdict_seconds",
            "From a path's arrival to its first verdict by probe.")
        .add(meters.firstVerdict, "router", name);
    out.histogram(
            "pathproof_feed_delivery_seconds", "From a change of the feed until it is delivered.")
        .add(meters.delivery, "router", name);
    out.histogram("pathproof_policy_wait_seconds", "How long a question waits for the policy.")
        .add(meters.policyAnswer, "router", name);
  }
}
