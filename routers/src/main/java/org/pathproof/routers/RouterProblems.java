package org.pathproof.routers;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.speaker.SessionStatus;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterVersion;
import org.pathproof.config.Values;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.Trait;
import org.pathproof.policy.alerts.RouteAlerts;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.table.Neighbors;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.rtr.RtrStatus;

/** What is wrong with one router's set-up, each with its remedy. */
public final class RouterProblems {
  private static final int NEIGHBORS_NAMED = 5;

  /**
   * What the agent's parts have seen of a router. A status is null if it has no such part.
   *
   * @param bmpStranger the latest address whose BMP connection was refused
   */
  public record Seen(
      @Nullable IpAddress bmpStranger,
      @Nullable RtrStatus rtr,
      @Nullable IpAddress rtrStranger,
      @Nullable SessionStatus bgp,
      List<String> localProblems,
      long internalErrors) {}

  private final Config agent;
  private final RouterConfig config;
  private final Reports.Summary summary;
  private final Seen seen;
  private final List<String> problems = new ArrayList<>();

  private RouterProblems(Config agent, RouterConfig config, Reports.Summary summary, Seen seen) {
    this.agent = agent;
    this.config = config;
    this.summary = summary;
    this.seen = seen;
  }

  public static List<String> of(
      Config agent, RouterConfig router, Reports.Summary summary, Seen seen) {
    RouterProblems found = new RouterProblems(agent, router, summary, seen);
    found.connections();
    found.session();
    found.problems.addAll(summary.steering().problems());
    found.refresh();
    found.table();
    return found.problems;
  }

  private String remedy() {
    return "; "
        + (config.kind() instanceof RouterDriver driver
            ? driver.terms().connect()
            : "configure that on the router");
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
              + Values.format(agent.bmp().listen())
              + remedy()
              + refused(seen.bmpStranger()));
    }
    if (summary.feedWaitsFor() != null && config.rtr() != null) {
      problems.add(
          "the feed waits for "
              + summary.feedWaitsFor()
              + "; until then the router goes on with what it has");
    }
    if (summary.takenOver() != null) {
      problems.add("this backup has taken over, since " + summary.takenOver());
    }
    RtrStatus rtr = seen.rtr();
    boolean standsBy = config.isBackup() && !config.has(Trait.READS_ALL_CACHES);
    if (rtr != null && !standsBy && rtr.clients().isEmpty()) {
      problems.add(
          "no RTR connection from "
              + config.address()
              + " to "
              + Values.format(requireNonNull(config.rtr()).listen())
              + ", so its import policy hears no verdicts"
              + remedy()
              + refused(seen.rtrStranger()));
    }
  }

  private void session() {
    SessionStatus status = seen.bgp();
    if (status == null) {
      return;
    }
    if (!status.state().equals("established")) {
      problems.add(
          "no "
              + config.bgp()
              + (status.lastError() == null ? "" : " (" + status.lastError() + ")")
              + (refusesIpv6(status)
                  ? "; a router without a global IPv6 address beside "
                      + requireNonNull(config.bgp()).remote()
                      + " refuses IPv6 there, so give it one, or apply 'pathproof router-config'"
                      + " again"
                  : remedy()));
    } else if (config.input() == RouterConfig.Input.BGP && !status.addPath()) {
      problems.add(
          "the router sends only its best paths, so the others get no verdict; turn on add-path"
              + " toward the agent");
    }
  }

  private boolean refusesIpv6(SessionStatus status) {
    return config.has(Trait.NEEDS_IPV6_ON_SESSION_LINK)
        && status.lastError() != null
        && status.lastError().contains("6/0");
  }

  private void refresh() {
    Refreshes.Status refresh = summary.refresh();
    if (refresh != null && refresh.error() != null) {
      problems.add(refresh.error() + "; it is being retried");
    }
    if (refresh == null && config.rtr() != null && config.kind() instanceof RouterDriver driver) {
      // What the router says of itself counts for more than the configuration.
      RouteEvent.Identity identity = summary.identity();
      RouterVersion version =
          driver
              .recognize(identity == null ? "" : identity.description())
              .map(RouterDriver.Reported::version)
              .orElse(config.version());
      if (driver.traits(version).contains(Trait.NEEDS_REFRESH)) {
        problems.add(
            driver.title()
                + " "
                + version
                + " does not run its policy again when the feed changes, so routes keep their first"
                + " treatment; add '"
                + driver.terms().refresh()
                + "' to this router");
      }
    }
  }

  private void table() {
    problems.addAll(seen.localProblems());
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
              + RouteAlerts.MOST_ALERTED_PREFIXES
              + " prefixes have alerts, and further ones are neither reported nor enforced; if the"
              + " routes are good, learn anew");
    }

    if (summary.refusedRoutes() > 0) {
      problems.add(
          "more than "
              + config.maxRoutes()
              + " routes; "
              + summary.refusedRoutes()
              + " announcements were ignored, so nothing is enforced; raise max-routes, and have"
              + " the router send its table again");
    }
    if (seen.internalErrors() > 0) {
      problems.add(
          seen.internalErrors()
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
