package org.pathproof.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;
import org.pathproof.policy.settings.LatencySettings;
import org.pathproof.policy.settings.VerdictSettings;
import org.pathproof.prober.ProbeSettings;
import org.pathproof.rpki.sources.RpkiSettings;

/** The whole configuration, with defaults filled in. */
public record Config(
    Path stateDir,
    Bmp bmp,
    InetSocketAddress api,
    RouterConfig.@Nullable Tls apiTls,
    Probe probe,
    Policy policy,
    Map<Prefix, IpAddress> targets,
    List<RouterConfig> routers,
    RpkiSettings rpki,
    @Nullable RealData realData,
    ChecksConfig checks,
    AlertsConfig alerts,
    @Nullable TracebackConfig traceback,
    @Nullable JournalConfig journal) {

  /**
   * Then a route-map can leave all other routes alone, and so keep them independent of the agent.
   */
  public boolean onlyFlaggedRoutesCanBeInvalid() {
    return targets.isEmpty() && !rpki.hasInputs() && !checks.settings().enforcesAny();
  }

  /** The BMP listener, and how long routes outlive a connection. */
  public record Bmp(InetSocketAddress listen, Duration retain, Duration resyncQuiet) {}

  /** A listener with the real RPKI data and no verdicts, for these clients. */
  public record RealData(RouterConfig.Rtr rtr, Set<IpAddress> clients) {}

  /** How to probe. */
  public record Probe(boolean enabled, ProbeSettings settings) {}

  /** What the router does with a verdict, and how verdicts are reached. */
  public record Policy(
      OnPending pending,
      OnInvalid invalid,
      VerdictSettings verdicts,
      @Nullable LatencySettings latency,
      Duration remember) {}

  /** The treatment of a flagged route that has no verdict yet. */
  public enum OnPending {
    PASS,
    HOLD
  }

  /** The treatment of an invalid route. */
  public enum OnInvalid {
    DEMOTE,
    REJECT
  }

  public RouterConfig router(String name) {
    return routers.stream()
        .filter(router -> router.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new ConfigException(
                    "there is no router "
                        + Text.quoted(name)
                        + "; "
                        + Spelling.advice(
                            name, routers.stream().map(RouterConfig::name).toList())));
  }
}
