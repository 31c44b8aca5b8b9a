package org.pathproof.agent.doctor;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.ConfigException;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.RouterVersion;
import org.pathproof.agent.routerconfig.RouterConfigs;
import org.pathproof.agent.survey.BirdSetup;
import org.pathproof.agent.survey.FrrSetup;
import org.pathproof.agent.survey.FrrSurveyor;
import org.pathproof.agent.survey.RouteMap;
import org.pathproof.agent.survey.Session;
import org.pathproof.agent.survey.Survey;
import org.pathproof.model.IpAddress;

/** Holds a router's configuration against the agent's. */
final class RouterChecks {
  private final Config config;
  private final RouterConfig router;
  private final Survey survey;
  private final Findings found;
  private final boolean isFrr;

  /** The remedy for anything that our part of the router's configuration would mend. */
  private final String apply;

  RouterChecks(Config config, Path file, RouterConfig router, Survey survey, Findings found) {
    this.config = config;
    this.router = router;
    this.survey = survey;
    this.found = found;
    isFrr = survey.kind() == RouterConfig.Kind.FRR;
    String print = "'pathproof router-config -c " + file + " " + router.name() + "'";
    apply =
        isFrr
            ? "apply the output of " + print + " with 'vtysh -f'"
            : "include the output of " + print + ", and run 'birdc configure'";
  }

  void run() {
    identity();
    survey.notes().forEach(note -> found.add(Finding.Level.NOTE, "router", note, null));
    try {
      String wanted = RouterConfigs.generate(config, router);
      if (survey.dialect() instanceof FrrSetup frr) {
        new FrrChecks(router, survey, frr, found)
            .run(FrrSurveyor.survey("router-config", wanted), apply);
      } else if (survey.dialect() instanceof BirdSetup bird) {
        bird(bird, wanted);
      }
    } catch (ConfigException e) {
      found.add(Finding.Level.FAILURE, "router-config", String.valueOf(e.getMessage()), null);
    }
    neighbors();
    keptRoutes();
    calls();
  }

  private void identity() {
    RouterVersion actual = survey.version();
    RouterVersion named = router.version();
    if (survey.asn() != router.asn()) {
      found.fail(
          "router",
          "it is AS" + survey.asn() + ", not AS" + router.asn(),
          "set 'asn: " + survey.asn() + "'");
    } else if (actual != null
        && (named == null || named.major() != actual.major() || named.minor() != actual.minor())) {
      found.warn(
          "router",
          "it runs " + actual + ", but 'version' is " + (named == null ? "not set" : named),
          "set 'version: \"" + actual + "\"', and " + apply);
    } else {
      found.ok(
          "router",
          "AS"
              + survey.asn()
              + (actual == null ? "" : ", version " + actual)
              + ", by "
              + survey.origin());
    }
  }

  private void bird(BirdSetup bird, String wanted) {
    if (bird.includes(wanted)) {
      found.ok("router-config", "it is included, and up to date");
    } else {
      found.fail(
          "router-config",
          bird.definesOurFunction()
              ? "the included file is for other settings"
              : "it is not included",
          apply);
    }
    if (router.rtr() != null
        && config.policy().invalid() == Config.OnInvalid.REJECT
        && router.input() == RouterConfig.Input.BGP
        && !bird.carelessKernels().isEmpty()) {
      found.fail(
          "kernel-export",
          Findings.some(bird.carelessKernels())
              + " would install a rejected route as unreachable, hiding any covering route",
          "export to the kernel only 'where !pathproof_rejected()'");
    }
  }

  private boolean isListed(Session session) {
    return session.address() != null && router.neighbors().containsKey(session.address());
  }

  private void neighbors() {
    List<String> unlisted =
        survey.sessions().stream()
            .filter(
                session -> session.adjacent() && session.address() != null && !isListed(session))
            .map(session -> String.valueOf(session.address()))
            .toList();
    if (!unlisted.isEmpty()) {
      found.note(
          "neighbors",
          "not listed: " + Findings.some(unlisted),
          "add those whose routes verdicts are to act on");
    }
    Set<IpAddress> known =
        survey.sessions().stream()
            .flatMap(session -> Stream.ofNullable(session.address()))
            .collect(Collectors.toSet());
    List<String> unknown =
        router.neighbors().keySet().stream()
            .filter(address -> !known.contains(address))
            .map(IpAddress::toString)
            .toList();
    // A listed address may belong to a range, or to a session that is named by its interface.
    if (!unknown.isEmpty()
        && survey.sessions().stream().allMatch(session -> session.address() != null)) {
      found.warn(
          "neighbors",
          "the router has no unicast session with " + Findings.some(unknown),
          "correct or remove them");
    }
  }

  /** The imports that match, of the sessions that are listed or cannot be. */
  private List<String> imports(Predicate<Session.Import> matches) {
    return survey.sessions().stream()
        .filter(session -> isListed(session) || (session.adjacent() && session.address() == null))
        .flatMap(
            session ->
                session.imports().stream()
                    .filter(matches)
                    .map(
                        one ->
                            session.name()
                                + " ("
                                + one.family()
                                + (one.policy() == null ? "" : ", " + one.policy())
                                + ")"))
        .toList();
  }

  /** FRR needs them to report its pre-policy view; BIRD only to act on a verdict. */
  private void keptRoutes() {
    String check = isFrr ? "soft-reconfiguration" : "import-table";
    Predicate<Session.Import> needs = one -> isFrr || one.calls() != Session.Calls.NONE;
    List<String> lacking = imports(needs.and(one -> !one.keepsRoutes()));
    if (!lacking.isEmpty()) {
      found.fail(
          check,
          "it is off for "
              + Findings.some(lacking)
              + (isFrr
                  ? ", so the agent sees none of those routes"
                  : ", so a new verdict does not reach those routes"),
          isFrr
              ? "set 'neighbor NAME soft-reconfiguration inbound' in each of those families"
              : "add 'import table on;' to each of those channels");
    } else if (!imports(needs).isEmpty()) {
      found.ok(check, "it is on wherever it is needed");
    }
  }

  private void calls() {
    String check = isFrr ? "route-map" : "filter";
    String ours = isFrr ? RouteMap.OURS : "pathproof()";
    String remedy =
        isFrr
            ? "add 'call PATHPROOF' to each permitting entry of the inbound route-map"
            : "call pathproof() before each 'accept' of the import filter";
    if (router.rtr() == null) {
      found.note(
          check,
          "rtr is off, so the import policy hears no verdicts",
          "when you trust them, remove 'rtr: off' and run this again");
      return;
    }
    List<String> partly = imports(one -> one.calls() == Session.Calls.SOME);
    List<String> never = imports(one -> one.calls() == Session.Calls.NONE);
    List<String> always = imports(one -> one.calls() == Session.Calls.ALL);
    if (!always.isEmpty()) {
      found.ok(check, ours + " is called for " + Findings.some(always));
    }
    if (!partly.isEmpty()) {
      found.warn(
          check,
          "some routes are accepted without " + ours + ", from " + Findings.some(partly),
          remedy);
    }
    if (always.isEmpty() && partly.isEmpty()) {
      found.warn(
          check,
          "no listed neighbour's import policy calls " + ours + ", so it acts on no verdict",
          remedy);
    } else if (!never.isEmpty()) {
      found.note(
          check,
          ours + " is not called for " + Findings.some(never),
          "if verdicts are to act there, " + remedy);
    }
  }
}
