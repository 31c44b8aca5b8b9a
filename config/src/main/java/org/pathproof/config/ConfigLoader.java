package org.pathproof.config;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.net.Pem;
import org.pathproof.policy.settings.DampingSettings;
import org.pathproof.policy.settings.LatencySettings;
import org.pathproof.policy.settings.VerdictSettings;
import org.pathproof.prober.ProbeMethod;
import org.pathproof.prober.ProbeSettings;
import org.pathproof.rpki.sources.RpkiSettings;

/** Reads and checks the configuration file. */
public final class ConfigLoader {
  static final List<String> SECTIONS =
      List.of(
          "state-dir",
          "bmp",
          "api",
          "probe",
          "policy",
          "targets",
          "targets-file",
          "rpki",
          "checks",
          "learning",
          "alerts",
          "journal",
          "traceback",
          "routers");

  private ConfigLoader() {}

  /** Throws a {@link ConfigException} for the first fault. */
  public static Config load(Path file, List<? extends RouterKind> kinds) {
    return load(YamlReader.read(file), kinds, List.of());
  }

  /** With further baseline files, from the command line. */
  static Config load(Setting root, List<? extends RouterKind> kinds, List<Path> baseline) {
    root.withKeys(SECTIONS.toArray(String[]::new));
    Listeners listeners = new Listeners();
    Config.Bmp bmp = bmp(root.get("bmp"), listeners);
    InetSocketAddress api =
        listeners.claim(
            root.get("api").withKeys("listen", "tls").get("listen"), "127.0.0.1:9323", "the API");
    Config.Probe probe = probe(root.get("probe"));
    Config.Policy policy = policy(root.get("policy"), root.get("probe").get("recheck").reloads());
    if (!probe.enabled() && policy.pending() == Config.OnPending.HOLD) {
      throw root.get("policy")
          .get("pending")
          .error("'hold' would hold routes for ever while probe.enabled is false; use 'pass'");
    }
    List<RouterConfig> routers = new RouterLoader(kinds, listeners).load(root.get("routers"));
    if (!root.get("rpki").get("vrps").isSet()
        && !root.get("rpki").get("tals").isSet()
        && routers.stream().anyMatch(router -> router.attestation().signing() != null)) {
      throw root.get("rpki")
          .error("attestation signs an origin only with its ROA, so add rpki.vrps or rpki.tals");
    }
    Path stateDir = root.get("state-dir").or("/var/lib/pathproof", root::resolve);
    RpkiSettings rpki = RpkiLoader.load(root.get("rpki"), stateDir);
    return new Config(
        stateDir,
        bmp,
        api,
        RtrLoader.tls(root.get("api").get("tls")),
        probe,
        policy,
        Targets.load(root.get("targets").reloads(), root.get("targets-file").reloads()),
        routers,
        rpki,
        RpkiLoader.realData(root.get("rpki").get("serve"), rpki, routers, listeners),
        ChecksLoader.load(root.get("checks").reloads(), root.get("learning"))
            .plus(baseline, List.of()),
        AlertsLoader.alerts(root.get("alerts")),
        TracebackLoader.load(root.get("traceback"), routers),
        AlertsLoader.journal(root.get("journal"), stateDir));
  }

  private static Config.Bmp bmp(Setting bmp, Listeners listeners) {
    bmp.withKeys("listen", "retain", "resync-quiet");
    return new Config.Bmp(
        listeners.claim(bmp.get("listen"), "127.0.0.1:11019", "BMP"),
        bmp.get("retain").reloads().or("5m", Values.duration("0s", "1d")),
        bmp.get("resync-quiet").reloads().or("10s", Values.duration("100ms", "1h")));
  }

  private static Config.Probe probe(Setting probe) {
    probe.withKeys("enabled", "method", "port", "trust", "timeout", "attempts", "recheck", "rate");
    Path trust = probe.get("trust").namesFileReadAtStart().optional(probe::existingFile);
    if (trust != null) {
      try {
        Pem.certificates(trust);
      } catch (IOException e) {
        throw probe.get("trust").error(String.valueOf(e.getMessage()));
      }
    }
    return new Config.Probe(
        probe.get("enabled").or("true", Values::bool),
        new ProbeSettings(
            probe.get("method").or("ping", Values.choice(ProbeMethod.class)),
            probe.get("port").or("443", Values.integer(1, 65535)),
            trust,
            probe.get("timeout").reloads().or("300ms", Values.duration("1ms", "1m")),
            probe.get("attempts").reloads().or("3", Values.integer(1, 100)),
            probe.get("rate").reloads().or("2000", Values.integer(1, 10_000_000))));
  }

  private static Config.Policy policy(Setting policy, Setting recheck) {
    policy.withKeys("pending", "invalid", "damping", "mass-failure", "latency", "remember");
    Setting guard = policy.get("mass-failure").reloads();
    return new Config.Policy(
        policy.get("pending").reloads().or("pass", Values.choice(Config.OnPending.class)),
        policy.get("invalid").reloads().or("demote", Values.choice(Config.OnInvalid.class)),
        new VerdictSettings(
            recheck.or("5m", Values.duration("10ms", "7d")),
            damping(policy.get("damping").reloads()),
            guard.isOff()
                ? Integer.MAX_VALUE
                : guard
                    .withKeys("prefixes")
                    .get("prefixes")
                    .or("36", Values.integer(1, 100_000_000))),
        latency(policy.get("latency").reloads()),
        policy.get("remember").isOff()
            ? Duration.ZERO
            : policy.get("remember").or("1d", Values.duration("0s", "365d")));
  }

  private static @Nullable LatencySettings latency(Setting latency) {
    if (!latency.isSet() || latency.isOff()) {
      return null;
    }
    latency.withKeys("margin", "hold");
    return new LatencySettings(
        latency.get("margin").required("20ms", Values.duration("1ms", "10s")),
        latency.get("hold").or("10m", Values.duration("0s", "7d")));
  }

  private static DampingSettings damping(Setting damping) {
    if (damping.isOff()) {
      return new DampingSettings(1, Duration.ZERO, Duration.ZERO);
    }
    damping.withKeys("after", "window", "hold");
    return new DampingSettings(
        damping.get("after").or("3", Values.integer(1, 1000)),
        damping.get("window").or("15m", Values.duration("1s", "1d")),
        damping.get("hold").or("30s", Values.duration("0s", "1d")));
  }
}
