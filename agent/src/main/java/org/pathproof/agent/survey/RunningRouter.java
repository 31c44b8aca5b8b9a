package org.pathproof.agent.survey;

import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.ConfigException;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.RouterVersion;
import org.pathproof.model.IpAddress;

/** Surveys the router of this host, through commands that change nothing. */
public final class RunningRouter {
  private static final Pattern FRR_MODULE = Pattern.compile("^bgpd_(\\w+) ", Pattern.MULTILINE);
  private static final Pattern BIRD_FILE =
      Pattern.compile("^Reading configuration from (.+)$", Pattern.MULTILINE);

  private RunningRouter() {}

  /** Without a kind, of whichever one runs. */
  public static Survey survey(RouterConfig.@Nullable Kind kind) throws IOException {
    if (kind != null) {
      return kind == RouterConfig.Kind.FRR ? frr() : bird();
    }
    List<RouterConfig.Kind> running = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    for (RouterConfig.Kind candidate : List.of(RouterConfig.Kind.FRR, RouterConfig.Kind.BIRD)) {
      try {
        version(candidate);
        running.add(candidate);
      } catch (IOException e) {
        failures.add(String.valueOf(e.getMessage()));
      }
    }
    if (running.size() > 1) {
      throw new ConfigException("both FRR and BIRD run here; choose one with --kind");
    }
    if (running.isEmpty()) {
      throw new IOException(
          "no router answers ("
              + String.join("; ", failures)
              + "); run this as root, or name its configuration file with --from");
    }
    return survey(running.get(0));
  }

  private static @Nullable RouterVersion version(RouterConfig.Kind kind) throws IOException {
    return Literals.version(
        kind == RouterConfig.Kind.FRR
            ? Programs.output("vtysh", "-d", "bgpd", "-c", "show version")
                .replaceFirst("(?s).*?FRRouting", "")
            : Programs.output("birdc", "show", "status"));
  }

  private static Survey frr() throws IOException {
    RouterVersion version = version(RouterConfig.Kind.FRR);
    Set<String> modules =
        FRR_MODULE
            .matcher(Programs.output("vtysh", "-d", "bgpd", "-c", "show modules"))
            .results()
            .map(module -> module.group(1))
            .collect(Collectors.toSet());
    return FrrSurveyor.survey(
        "the running FRR",
        Programs.output("vtysh", "-c", "show running-config"),
        version,
        modules,
        hostAddresses());
  }

  /** BIRD cannot print its configuration, but says which file it is from. */
  private static Survey bird() throws IOException {
    RouterVersion version = version(RouterConfig.Kind.BIRD);
    String answer = Programs.output("birdc", "configure", "check");
    Matcher name = BIRD_FILE.matcher(answer);
    if (!name.find() || !answer.contains("Configuration OK")) {
      throw new IOException("BIRD does not accept its own file: " + Programs.lastLine(answer));
    }
    Path file = Path.of(name.group(1));
    return BirdSurveyor.survey(file, RouterFiles.read(file), version, hostAddresses());
  }

  private static List<IpAddress> hostAddresses() throws IOException {
    return NetworkInterface.networkInterfaces()
        .sorted(Comparator.comparing(link -> !link.getName().equals("lo")))
        .flatMap(NetworkInterface::inetAddresses)
        .map(IpAddress::of)
        .filter(IpAddress::isOrdinaryUnicast)
        .toList();
  }
}
