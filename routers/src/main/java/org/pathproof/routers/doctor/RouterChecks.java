package org.pathproof.routers.doctor;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterVersion;
import org.pathproof.model.IpAddress;
import org.pathproof.policy.steer.CopyCheck;
import org.pathproof.routers.driver.Finding;
import org.pathproof.routers.driver.Findings;
import org.pathproof.routers.driver.RouterSetup;
import org.pathproof.routers.driver.Session;
import org.pathproof.routers.driver.Terms;

/** Holds a router's configuration against the agent's. */
final class RouterChecks {
  private final Config config;
  private final RouterConfig router;
  private final RouterSetup setup;
  private final Findings found;
  private final Terms terms;

  /** The remedy for anything that our part of the router's configuration would mend. */
  private final String apply;

  RouterChecks(Config config, Path file, RouterConfig router, RouterSetup setup, Findings found) {
    this.config = config;
    this.router = router;
    this.setup = setup;
    this.found = found;
    terms = setup.driver().terms();
    apply =
        terms.apply().formatted("'pathproof router-config -c " + file + " " + router.name() + "'");
  }

  void run() {
    identity();
    setup.notes().forEach(note -> found.add(Finding.Level.NOTE, "router", note, null));
    try {
      setup.dialect().check(config, router, setup, apply, found);
    } catch (ConfigException e) {
      found.add(Finding.Level.FAILURE, "router-config", String.valueOf(e.getMessage()), null);
    }
    neighbors();
    keptRoutes();
    calls();
    if (router.takesCopies()) {
      copies(setup.dialect().checkCopies(router));
    }
  }

  private void copies(CopyCheck check) {
    if (check.hazard() != null) {
      String[] parts = check.hazard().split("; ", 2);
      found.fail("steering", "it is declined, since " + parts[0], parts[1]);
    } else if (check.unchecked() == null) {
      found.ok("steering", "nothing was found that would treat a copy otherwise than its path");
    }
  }

  private void identity() {
    RouterVersion actual = setup.version();
    RouterVersion named = router.version();
    if (setup.asn() != router.asn()) {
      found.fail(
          "router",
          "it is AS" + setup.asn() + ", not AS" + router.asn(),
          "set 'asn: " + setup.asn() + "'");
    } else if (actual != null
        && (named == null
            || named.major() != actual.major()
            || named.minor() != actual.minor()
            || !setup.driver().areAlike(named, actual))) {
      found.warn(
          "router",
          "it runs " + actual + ", but 'version' is " + (named == null ? "not set" : named),
          "set 'version: \"" + actual + "\"', and " + apply);
    } else {
      found.ok(
          "router",
          "AS"
              + setup.asn()
              + (actual == null ? "" : ", version " + actual)
              + ", by "
              + setup.origin());
    }
  }

  private boolean isListed(Session session) {
    return session.address() != null && router.neighbors().containsKey(session.address());
  }

  private void neighbors() {
    List<String> unlisted =
        setup.sessions().stream()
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
        setup.sessions().stream()
            .flatMap(session -> Stream.ofNullable(session.address()))
            .collect(Collectors.toSet());
    List<String> unknown =
        router.neighbors().keySet().stream()
            .filter(address -> !known.contains(address))
            .map(IpAddress::toString)
            .toList();
    // A listed address may belong to a range, or to a session that is named by its interface.
    if (!unknown.isEmpty()
        && setup.sessions().stream().allMatch(session -> session.address() != null)) {
      found.warn(
          "neighbors",
          "the router has no unicast session with " + Findings.some(unknown),
          "correct or remove them");
    }
  }

  /** The imports that match, of the sessions that are listed or cannot be. */
  private List<String> imports(Predicate<Session.Import> matches) {
    return setup.sessions().stream()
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

  private void keptRoutes() {
    Terms.KeptRoutes option = terms.keptRoutes();
    String check = option.name();
    Predicate<Session.Import> needs =
        one -> option.neededForInput() || one.calls() != Session.Calls.NONE;
    List<String> lacking = imports(needs.and(one -> !one.keepsRoutes()));
    if (!lacking.isEmpty()) {
      found.fail(
          check,
          "it is off for "
              + Findings.some(lacking)
              + (option.neededForInput()
                  ? ", so the agent sees none of those routes"
                  : ", so a new verdict does not reach those routes"),
          option.remedy());
    } else if (!imports(needs).isEmpty()) {
      found.ok(check, "it is on wherever it is needed");
    }
  }

  private void calls() {
    String check = terms.importPolicy().name();
    String ours = terms.importPolicy().ours();
    String remedy = terms.importPolicy().remedy();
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
