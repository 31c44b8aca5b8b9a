package org.pathproof.agent;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Alert;
import org.pathproof.config.TracebackConfig;
import org.pathproof.traceback.RoleStatus;
import org.pathproof.traceback.Traceback;
import org.pathproof.traceback.collect.Collector;
import org.pathproof.traceback.collect.Finding;
import org.pathproof.traceback.collect.PathTree;

/** Runs traceback for one router, and keeps its alerts in step with the collector's findings. */
public final class TracebackService {
  private static final long REVIEW_MILLIS = 1_000;

  private final Router router;
  private final TableView table;
  private final Traceback traceback;
  private volatile Set<Alert> standing = Set.of();

  private TracebackService(Agent agent, TracebackConfig config) {
    router =
        agent.routers().stream()
            .filter(each -> each.config().name().equals(config.router()))
            .findFirst()
            .orElseThrow();
    table = new TableView(router);
    traceback = agent.own(Traceback.start(config.settings(), table));
  }

  /** Null if there is no configuration. It ends with the agent. */
  public static @Nullable TracebackService start(Agent agent, @Nullable TracebackConfig config) {
    if (config == null) {
      return null;
    }
    TracebackService service = new TracebackService(agent, config);
    var unused =
        agent
            .eventLoops("traceback", 1)
            .scheduleWithFixedDelay(service::review, 0, REVIEW_MILLIS, TimeUnit.MILLISECONDS);
    return service;
  }

  private void review() {
    table.refresh();
    List<Finding> findings =
        traceback.withCollector(
            collector -> {
              collector.addNeighbors(
                  table.sessions().values().stream()
                      .filter(as -> as != router.config().asn())
                      .toList());
              return collector.review(Instant.now());
            });
    if (findings != null) {
      Set<Alert> current = new LinkedHashSet<>(findings.stream().map(FindingAlerts::of).toList());
      current.forEach(router.standingAlerts()::raise);
      standing.stream()
          .filter(alert -> !current.contains(alert))
          .forEach(router.standingAlerts()::clear);
      standing = current;
    }
  }

  /** The counters of each role that is on. */
  public Map<String, TracebackRole> status(Consumer<String> problems) {
    TracebackRole.Collected collected =
        traceback.withCollector(
            collector ->
                new TracebackRole.Collected(
                    collector.flows(), standing.size(), collector.findingsOverLimit()));
    Map<String, TracebackRole> roles = new LinkedHashMap<>();
    for (RoleStatus role : traceback.status()) {
      roles.put(
          role.role(), TracebackRole.of(role, role.role().equals("collector") ? collected : null));
      if (role.problem() != null) {
        problems.accept(role.problem());
      }
    }
    return roles;
  }

  public @Nullable Instant lastCollectedAt() {
    return traceback.lastCollectedAt();
  }

  /** Null if the collector is off. */
  public @Nullable ObjectNode tree() {
    PathTree tree = traceback.withCollector(Collector::tree);
    return tree == null ? null : TracebackJson.tree(router.config().name(), tree, standing);
  }
}
