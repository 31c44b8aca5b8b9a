package org.pathproof.routers.bird;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterVersion;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Trait;
import org.pathproof.routers.driver.Literals;
import org.pathproof.routers.driver.Programs;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.routers.driver.RouterSetup;
import org.pathproof.routers.driver.Terms;

/** The driver for BIRD 2 and 3. */
public enum Bird implements RouterDriver {
  DRIVER;

  private static final Pattern LANGUAGE =
      Pattern.compile("^[ \\t]*(protocol|template|include)\\s", Pattern.MULTILINE);
  private static final Pattern FILE_IN_USE =
      Pattern.compile("^Reading configuration from (.+)$", Pattern.MULTILINE);
  private static final Terms TERMS =
      new Terms(
          "bird.conf",
          "protocol",
          "include the output of %s, and run 'birdc configure'",
          "include the output of 'pathproof router-config' in BIRD's configuration",
          "add the agent's user to the group bird",
          "",
          new Terms.KeptRoutes(
              "import-table", false, "add 'import table on;' to each of those channels"),
          new Terms.ImportPolicy(
              "filter",
              "pathproof()",
              "call pathproof() before each 'accept' of the import filter"));

  @Override
  public String title() {
    return "BIRD";
  }

  @Override
  public Terms terms() {
    return TERMS;
  }

  @Override
  public Set<Trait> traits(@Nullable RouterVersion version) {
    return BirdVersions.TRAITS;
  }

  @Override
  public boolean areAlike(RouterVersion one, RouterVersion other) {
    return BirdVersions.SYNTAX.of(one).equals(BirdVersions.SYNTAX.of(other));
  }

  @Override
  public String configuration(Config config, RouterConfig router, @Nullable RouterSetup setup) {
    return new BirdConfig(config, router).text();
  }

  @Override
  public String exportSessions(Config config, RouterConfig router) {
    return new BirdConfig(config, router).exportSessions();
  }

  @Override
  public List<String> hints(Config config, RouterConfig router) {
    List<String> hints = new ArrayList<>();
    if (router.version() == null) {
      hints.add(
          "no version is set, so BIRD's settle times stay as they are, and verdicts act seconds"
              + " later");
    }
    if (!router.attestation().sessions().isEmpty()) {
      hints.add("attestation also needs the output of '--exports', included after your filters");
    }
    return hints;
  }

  @Override
  public Optional<RouterSetup> readFile(Path file, String text) {
    return LANGUAGE.matcher(text).find()
        ? Optional.of(BirdReader.read(file, text, null, List.of()))
        : Optional.empty();
  }

  @Override
  public @Nullable RouterVersion runningVersion() throws IOException {
    return Literals.version(Programs.output("birdc", "show", "status"));
  }

  @Override
  public String configurationStamp() throws IOException {
    return Programs.output("birdc", "show", "status")
        .lines()
        .filter(line -> line.startsWith("Last re"))
        .collect(Collectors.joining());
  }

  /** BIRD cannot print its configuration, but says which file it is from. */
  @Override
  public RouterSetup readRunning(List<IpAddress> hostAddresses) throws IOException {
    RouterVersion version = runningVersion();
    String answer = Programs.output("birdc", "configure", "check");
    Matcher name = FILE_IN_USE.matcher(answer);
    if (!name.find() || !answer.contains("Configuration OK")) {
      throw new IOException("BIRD does not accept its own file: " + Programs.lastLine(answer));
    }
    Path file = Path.of(name.group(1));
    return BirdReader.read(file, RouterSetup.textOf(file), version, hostAddresses);
  }
}
