package org.pathproof.routers.frr;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterVersion;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Trait;
import org.pathproof.routers.driver.Findings;
import org.pathproof.routers.driver.Literals;
import org.pathproof.routers.driver.Programs;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.routers.driver.RouterSetup;
import org.pathproof.routers.driver.Terms;

/** The driver for FRR. */
public enum Frr implements RouterDriver {
  DRIVER;

  private static final String DESCRIPTION = "FRRouting";
  private static final Pattern LANGUAGE =
      Pattern.compile("^[ \\t]*(router bgp|frr version) ", Pattern.MULTILINE);
  private static final Pattern MODULE_OPTION = Pattern.compile("(?:-M ?|--module[ =])(\\w+)");
  private static final Pattern LOADED_MODULE = Pattern.compile("^bgpd_(\\w+) ", Pattern.MULTILINE);
  private static final Terms TERMS =
      new Terms(
          "frr.conf",
          "router bgp",
          "apply the output of %s with 'vtysh -f'",
          "start bgpd with -M rpki -M bmp, and apply 'pathproof router-config'",
          "add the agent's user to the group frrvty",
          "refresh: [vtysh, -c, \"clear bgp {neighbor} soft in\"]",
          new Terms.KeptRoutes(
              "soft-reconfiguration",
              true,
              "set 'neighbor NAME soft-reconfiguration inbound' in each of those families"),
          new Terms.ImportPolicy(
              "route-map",
              RouteMap.OURS,
              "add 'call PATHPROOF' to each permitting entry of the inbound route-map"));

  @Override
  public String title() {
    return "FRR";
  }

  @Override
  public Terms terms() {
    return TERMS;
  }

  @Override
  public Set<Trait> traits(@Nullable RouterVersion version) {
    return FrrVersions.TRAITS.of(version);
  }

  @Override
  public boolean areAlike(RouterVersion one, RouterVersion other) {
    return traits(one).equals(traits(other))
        && FrrVersions.SYNTAX.of(one).equals(FrrVersions.SYNTAX.of(other));
  }

  @Override
  public Optional<Reported> recognize(String description) {
    int name = description.indexOf(DESCRIPTION);
    if (name < 0) {
      return Optional.empty();
    }
    RouterVersion version = Literals.version(description.substring(name));
    return Optional.of(new Reported(version, traits(version)));
  }

  @Override
  public String configuration(Config config, RouterConfig router, @Nullable RouterSetup setup) {
    return new FrrConfig(
            config, router, setup != null && setup.dialect() instanceof FrrSetup frr ? frr : null)
        .text();
  }

  @Override
  public String exportSessions(Config config, RouterConfig router) {
    throw new ConfigException(
        "--exports is for BIRD; FRR's export sessions are in the usual output");
  }

  @Override
  public List<String> hints(Config config, RouterConfig router) {
    List<String> hints = new ArrayList<>();
    if (router.version() == null) {
      hints.add("no version is set, so this is for FRR 8; newer ones need other lines");
    }
    if (router.steer() == RouterConfig.Steer.OFF && !config.targets().isEmpty()) {
      hints.add(
          "a target's paths mostly share one origin, and then only steering can act on them; set"
              + " 'steer: kernel'");
    }
    if (config.rpki().hasInputs() && config.policy().invalid() == Config.OnInvalid.DEMOTE) {
      hints.add(
          "FRR cannot tell an RPKI-invalid route from one that fails its probe, so both are only"
              + " demoted; to drop them, set policy.invalid to reject");
    }
    return hints;
  }

  @Override
  public Optional<RouterSetup> readFile(Path file, String text) {
    return LANGUAGE.matcher(text).find()
        ? Optional.of(
            FrrReader.read(
                file.toString(), text, null, modulesIn(file.resolveSibling("daemons")), List.of()))
        : Optional.empty();
  }

  private static @Nullable Set<String> modulesIn(Path daemons) {
    if (!Files.isReadable(daemons)) {
      return null;
    }
    return RouterSetup.textOf(daemons)
        .lines()
        .filter(line -> line.strip().startsWith("bgpd_options="))
        .reduce((earlier, later) -> later)
        .map(options -> names(MODULE_OPTION, options))
        .orElse(null);
  }

  private static Set<String> names(Pattern module, String text) {
    return module.matcher(text).results().map(match -> match.group(1)).collect(Collectors.toSet());
  }

  @Override
  public @Nullable RouterVersion runningVersion() throws IOException {
    return Literals.version(askBgpd("show version").replaceFirst("(?s).*?" + DESCRIPTION, ""));
  }

  @Override
  public String configurationStamp() throws IOException {
    return Files.exists(Bgpd.SOCKET) ? Bgpd.runningConfiguration() : askForConfiguration();
  }

  private static String askForConfiguration() throws IOException {
    return Programs.output("vtysh", "-c", "show running-config");
  }

  @Override
  public RouterSetup readRunning(List<IpAddress> hostAddresses) throws IOException {
    RouterVersion version = runningVersion();
    return FrrReader.read(
        "the running FRR",
        askForConfiguration(),
        version,
        names(LOADED_MODULE, askBgpd("show modules")),
        hostAddresses);
  }

  private static String askBgpd(String command) throws IOException {
    return Programs.output("vtysh", "-d", "bgpd", "-c", command);
  }

  @Override
  public boolean deniesAccess(Path program, Config config, Findings found) {
    return program.endsWith("vtysh") && FrrChecks.isShutOutOfBgpd(config, found);
  }
}
