package org.pathproof.agent.api;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.RouterVersion;
import org.pathproof.agent.config.Values;
import org.pathproof.agent.runtime.Agent;
import org.pathproof.agent.runtime.Refresher;
import org.pathproof.agent.runtime.Router;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.bgp.speaker.SessionStatus;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.policy.Reports;
import org.pathproof.policy.anomaly.Watch;
import org.pathproof.policy.table.Neighbors;
import org.pathproof.rtr.RtrCache;
import org.pathproof.rtr.RtrServer;

/** What is wrong with one router's set-up, each with its remedy. */
final class RouterProblems {
  private static final int NEIGHBORS_NAMED = 5;
  private static final Pattern FRR_VERSION =
      Pattern.compile("FRRouting ([0-9]{1,3})\\.([0-9]{1,3})");

  private final Agent agent;
  private final Router router;
  private final RouterConfig config;
  private final Reports.Summary summary;
  private final List<String> problems = new ArrayList<>();

  private RouterProblems(Agent agent, Router router, Reports.Summary summary) {
    this.agent = agent;
    this.router = router;
    this.config = router.config();
    this.summary = summary;
  }

  static List<String> of(Agent agent, Router router, Reports.Summary summary) {
    RouterProblems found = new RouterProblems(agent, router, summary);
    found.connections();
    found.session();
    found.refresh();
    found.table();
    return found.problems;
  }

  private String remedy() {
    return switch (config.kind()) {
      case FRR -> "; start bgpd with -M rpki -M bmp, and apply 'pathproof router-config'";
      case BIRD -> "; include the output of 'pathproof router-config' in BIRD's configuration";
      case OTHER -> "; configure that on the router";
    };
  }

  private static String refused(@Nullable IpAddress stranger) {
    return stranger == null
        ? ""
        : " (one from " + stranger + " was refused: if that is this router, correct its 'address')";
  }

  private void connections() {
    if (!summary.connected() && config.input() == RouterConfig.Input.BMP) {
      problems.add(
          "no BMP connection from "
              + config.address()
              + " to "
              + Values.format(agent.config().bmp().listen())
              + remedy()
              + refused(agent.bmp().lastRefused()));
    }
    if (summary.feedWaitsFor() != null && config.rtr() != null) {
      problems.add(
          "the feed waits for "
              + summary.feedWaitsFor()
              + "; until then the router goes on with what it has");
    }
    String takenOver = router.takenOver();
    if (takenOver != null) {
      problems.add(takenOver);
    }
    RtrCache cache = router.cache();
    // Only BIRD stays connected to a second cache while the first is well.
    boolean standsBy = config.isBackup() && config.kind() != RouterConfig.Kind.BIRD;
    if (cache != null && !standsBy && cache.status().clients().isEmpty()) {
      IpAddress stranger =
          agent.rtrServers().stream()
              .map(RtrServer::lastRefused)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(null);
      problems.add(
          "no RTR connection from "
              + config.address()
              + " to "
              + Values.format(requireNonNull(config.rtr()).listen())
              + ", so its import policy hears no verdicts"
              + remedy()
              + refused(stranger));
    }
  }

  private void session() {
    BgpSession session = router.session();
    if (session == null) {
      return;
    }
    SessionStatus status = session.status();
    if (!status.state().equals("established")) {
      problems.add(
          "no "
              + config.bgp()
              + (status.lastError() == null ? "" : " (" + status.lastError() + ")")
              + remedy());
    } else if (config.input() == RouterConfig.Input.BGP && !status.addPath()) {
      problems.add(
          "the router sends only its best paths, so the others get no verdict; turn on add-path"
              + " toward the agent");
    }
    if (summary.overSteeringLimit() > 0) {
      problems.add(
          "the limit on steered prefixes keeps "
              + summary.overSteeringLimit()
              + " more on an invalid path; raise bgp.max-steered");
    }
  }

  private void refresh() {
    Refresher refresher = router.refresher();
    String error = refresher == null ? null : refresher.status().error();
    if (error != null) {
      problems.add(error + "; it is being retried");
    }
    if (refresher == null && config.rtr() != null && ignoresFeedChanges()) {
      problems.add(
          "FRR 9.1 and later does not run its policy again when the feed changes, so routes keep"
              + " their first treatment; add 'refresh: [vtysh, -c, \"clear bgp {neighbor} soft"
              + " in\"]' to this router");
    }
  }

  /** What the router says of itself counts for more than the configuration. */
  private boolean ignoresFeedChanges() {
    RouteEvent.Identity identity = summary.identity();
    Matcher reported = FRR_VERSION.matcher(identity == null ? "" : identity.description());
    RouterVersion version =
        reported.find()
            ? new RouterVersion(
                Integer.parseInt(reported.group(1)),
                Integer.parseInt(reported.group(2)),
                reported.group())
            : config.version();
    return config.kind() == RouterConfig.Kind.FRR && version != null && version.atLeast(9, 1);
  }

  private void table() {
    String localError = router.localError();
    if (localError != null) {
      problems.add(localError);
    }
    // The router's own routes pass no inbound policy.
    List<Peer> blind =
        summary.withoutPrePolicy().stream()
            .filter(peer -> !peer.address().isUnspecified())
            .toList();
    if (!blind.isEmpty()) {
      problems.add(
          "the pre-policy view of "
              + named(blind)
              + " has only withdrawals, and verdicts cannot act there; set 'neighbor "
              + blind.get(0).address()
              + " soft-reconfiguration inbound' for each address family");
    }
    if (!summary.withPartialPrePolicy().isEmpty()) {
      problems.add(
          "the pre-policy view of "
              + named(summary.withPartialPrePolicy())
              + " lacks routes that the router has accepted, and those are not checked; on FRR,"
              + " turn 'soft-reconfiguration inbound' off and on again for each address family");
    }
    if (summary.ignoredReports() > 0) {
      problems.add(
          "more than "
              + Neighbors.LIMIT
              + " sessions; "
              + summary.ignoredReports()
              + " reports were ignored; monitor fewer");
    }
    if (summary.overAlertLimit()) {
      problems.add(
          "more than "
              + Watch.MOST_ALERTED_PREFIXES
              + " prefixes have alerts, and further ones are neither reported nor enforced; if the"
              + " routes are good, learn anew");
    }
    problems.addAll(router.storageProblems());
    if (summary.refusedRoutes() > 0) {
      problems.add(
          "more than "
              + config.maxRoutes()
              + " routes; "
              + summary.refusedRoutes()
              + " announcements were ignored, so nothing is enforced; raise max-routes, and have"
              + " the router send its table again");
    }
    if (router.internalErrors() > 0) {
      problems.add(
          router.internalErrors()
              + " internal errors; the log has their causes; restart the agent and report them");
    }
  }

  private static String named(List<Peer> peers) {
    return peers.stream()
            .limit(NEIGHBORS_NAMED)
            .map(Peer::toString)
            .collect(Collectors.joining(", "))
        + (peers.size() > NEIGHBORS_NAMED ? " and others" : "");
  }
}
