package org.pathproof.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pathproof.checks.CheckSettings;
import org.pathproof.checks.learning.LearnedState;
import org.pathproof.checks.learning.LearningSettings;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RpkiData;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpChange;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.PolicyOutput;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.alerts.AlertChange;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.feed.OriginFeed;
import org.pathproof.policy.history.Snapshot;
import org.pathproof.policy.readback.Link;
import org.pathproof.policy.settings.AttestationSettings;
import org.pathproof.policy.settings.DampingSettings;
import org.pathproof.policy.settings.FeedSettings;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.settings.RouterSettings;
import org.pathproof.policy.settings.TableSettings;
import org.pathproof.policy.settings.VerdictSettings;
import org.pathproof.policy.steer.Kernel;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.policy.verdict.ValidatorCommunities;
import org.pathproof.rpki.vrp.VrpExport;
import org.pathproof.rpki.vrp.WatchedFile;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;
import org.pathproof.testkit.Requirements;

/**
 * The origin feed's four rules, for a real table under the real RPKI with 18,000 random verdicts:
 * by a naive RFC 6811 for every route, and by FRR for a sample.
 */
class RealTableTest implements PolicyOutput {
  private static final long LOCAL_AS = 4_200_000_000L;
  private static final long EDGE_AS = 65_004;
  private static final int VERDICTS = 18_000;
  private static final Peer PEER = Peer.global(IpAddress.parse("192.0.2.2"));
  private static final List<ProbeResult> RESULTS =
      List.of(
          ProbeResult.reached("reply", Duration.ZERO),
          ProbeResult.unreachable("silence"),
          ProbeResult.localError("no buffer"));

  private static final Pattern LISTED_ROUTE = Pattern.compile("(?m)^([VIN])[*> ]+([0-9./]+)");
  private static final Map<String, OriginValidity> CODES =
      Map.of("V", OriginValidity.VALID, "I", OriginValidity.INVALID, "N", OriginValidity.NOT_FOUND);

  private final Map<Prefix, List<Vrp>> feed = new HashMap<>();
  private final Queue<ProbeTarget> probes = new ArrayDeque<>();

  /** The first origin of each prefix. FRR treats a path that ends in an AS_SET in its own way. */
  private static Map<Prefix, Long> readTable() throws IOException {
    Path file = Requirements.data("mrt/routeviews.route-views.jinx.ribs.1401487200.bz2");
    Process dump =
        new ProcessBuilder(Requirements.program("bgpdump").toString(), "-m", file.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    Map<Prefix, Long> origins = new LinkedHashMap<>();
    try (BufferedReader lines = dump.inputReader(UTF_8)) {
      lines
          .lines()
          .map(line -> line.split("\\|", 8))
          .filter(fields -> !fields[6].isEmpty() && !fields[6].endsWith("}"))
          .forEach(
              fields ->
                  origins.putIfAbsent(
                      Prefix.parse(fields[5]),
                      Long.parseLong(fields[6].substring(fields[6].lastIndexOf(' ') + 1))));
    }
    return origins;
  }

  private static void add(Map<Prefix, List<Vrp>> records, Vrp record) {
    records.computeIfAbsent(record.prefix(), key -> new ArrayList<>(1)).add(record);
  }

  private static OriginValidity rfc6811(Map<Prefix, List<Vrp>> records, Prefix route, long origin) {
    OriginValidity result = OriginValidity.NOT_FOUND;
    for (int length = 0; length <= route.length(); length++) {
      for (Vrp record : records.getOrDefault(Prefix.of(route.address(), length), List.of())) {
        if (record.asn() == origin && route.length() <= record.maxLength()) {
          return OriginValidity.VALID;
        }
        result = OriginValidity.INVALID;
      }
    }
    return result;
  }

  private static RouterPolicy policy(PolicyOutput output) {
    Duration hour = Duration.ofHours(1);
    VerdictSettings unguarded =
        new VerdictSettings(hour, new DampingSettings(3, hour, hour), Integer.MAX_VALUE);
    return new RouterPolicy(
        new PolicySettings(
            new RouterSettings(LOCAL_AS, Set.of(), Map.of(), Map.of(), null, Set.of(), false),
            new TableSettings(hour, hour, Integer.MAX_VALUE),
            CheckSettings.DEFAULTS,
            Map.of(),
            unguarded,
            null,
            new FeedSettings(true, false, false, false, FeedSettings.Refresh.NONE)),
        AttestationSettings.OFF,
        LearnedState.empty(LearningSettings.DEFAULTS, hour),
        Kernel.ELSEWHERE,
        new Random(1),
        output);
  }

  @Test
  void everyRouteObeysTheFourRulesAndFrrAgrees() throws IOException {
    Map<Prefix, Long> table = readTable();
    RpkiData rpki =
        new WatchedFile<>(
                Requirements.data("rpki/vrp/rpkiclient_summary_20250720T093135Z.json.bz2"),
                VrpExport::read)
            .readIfChanged()
            .validAt(Instant.MIN);
    Map<Prefix, List<Vrp>> real = new HashMap<>();
    rpki.vrps().stream().forEach(record -> add(real, record));
    List<Prefix> candidates =
        table.keySet().stream()
            .filter(
                prefix ->
                    prefix.length() >= OriginFeed.shortestWithVerdict(prefix.family())
                        && prefix.address().isOrdinaryUnicast())
            .collect(Collectors.toList());
    Random random = new Random(4);
    Collections.shuffle(candidates, random);
    Map<Prefix, Integer> outcomes =
        candidates.subList(0, VERDICTS).stream()
            .collect(Collectors.toMap(prefix -> prefix, prefix -> random.nextInt(RESULTS.size())));

    RouterPolicy policy = policy(this);
    policy.setRpki(rpki, VrpChange.between(VrpSet.EMPTY, rpki.vrps()), Set.of());
    policy.advance(1);
    table.forEach(
        (prefix, origin) -> {
          // The next hop says how the probe is to end. Nothing is sent.
          PathAttributes plain =
              PathAttributes.of(
                  AsPath.sequence(origin),
                  IpAddress.ipv4(0xc0000200 + outcomes.getOrDefault(prefix, 0)));
          PathAttributes attributes =
              outcomes.containsKey(prefix)
                  ? plain.withLargeCommunities(ValidatorCommunities.naming(prefix.address()))
                  : plain;
          policy.apply(
              new RouteEvent.Announce(PEER, 1, View.PRE, List.of(new Nlri(prefix, 0)), attributes),
              1);
        });
    for (policy.advance(1); !probes.isEmpty(); policy.advance(1)) {
      for (ProbeTarget probe = probes.poll(); probe != null; probe = probes.poll()) {
        policy.probeEnded(probe, RESULTS.get(probe.egress().nextHop().ipv4Bits() & 3), 1);
      }
    }

    assertThat(table.size()).isGreaterThan(490_000);
    table.forEach(
        (prefix, origin) -> {
          OriginValidity truth = rfc6811(real, prefix, origin);
          OriginValidity told = rfc6811(feed, prefix, origin);
          int outcome = outcomes.getOrDefault(prefix, 2);
          OriginValidity due =
              truth == OriginValidity.INVALID || outcome == 2
                  ? truth
                  : outcome == 0 ? OriginValidity.VALID : OriginValidity.INVALID;
          if (told != due) {
            boolean underOurVerdict =
                IntStream.range(0, prefix.length())
                    .anyMatch(
                        length ->
                            outcomes.getOrDefault(Prefix.of(prefix.address(), length), 2) != 2);
            assertThat(List.of(due, told, underOurVerdict))
                .as("%s AS%d", prefix, origin)
                .containsExactly(OriginValidity.NOT_FOUND, OriginValidity.VALID, true);
          }
        });

    Map<Prefix, Long> sample = sample(table, outcomes.keySet(), random);
    Map<Prefix, OriginValidity> expected = new HashMap<>();
    sample.forEach((prefix, origin) -> expected.put(prefix, rfc6811(feed, prefix, origin)));
    assertThat(expected.values()).contains(OriginValidity.values());
    assertThat(statesInFrr(sample)).isEqualTo(expected);
  }

  /** Routes with a verdict, those under them, and some from anywhere. */
  private static Map<Prefix, Long> sample(
      Map<Prefix, Long> table, Set<Prefix> judged, Random random) {
    Map<Prefix, Long> sample = new TreeMap<>();
    table.forEach(
        (prefix, origin) -> {
          boolean affected =
              IntStream.rangeClosed(0, prefix.length())
                  .anyMatch(length -> judged.contains(Prefix.of(prefix.address(), length)));
          if (prefix.family() == Family.IPV4
              && prefix.address().isOrdinaryUnicast()
              && origin != EDGE_AS
              && origin != 23_456
              && random.nextInt(affected ? 10 : 250) == 0) {
            sample.put(prefix, origin);
          }
        });
    assertThat(sample.size()).isGreaterThan(4_000);
    return sample;
  }

  private static int recordsInFrr(Node edge) {
    return Integer.parseInt(
        edge.run(
                "vtysh -c 'show rpki prefix-table' | awk '/^Number of/ {n += $NF} END {print n +"
                    + " 0}'")
            .strip());
  }

  /** An agent serves the whole feed to FRR, which is then sent the routes. */
  private Map<Prefix, OriginValidity> statesInFrr(Map<Prefix, Long> routes) {
    LabFixture.requireLab();
    try (Lab lab = new Lab(Topology.edgeBetweenBareUpstreams())) {
      Network net = new Network(lab);
      Node edge = net.edge();
      List<Vrp> records = feed.values().stream().flatMap(List::stream).toList();
      edge.write(
          "/etc/pathproof/feed.csv",
          records.stream()
              .map(record -> "AS" + record.asn() + "," + record.prefix() + "," + record.maxLength())
              .collect(Collectors.joining("\n", "ASN,IP Prefix,Max Length\n", "\n")));
      edge.run(
          "sed -i '/^    bgp:/d; /^probe:/,/^routers:/c probe: {enabled: false}\\n"
              + "rpki: {vrps: [feed.csv]}\\n"
              + "routers:' "
              + Network.AGENT_CONFIG);
      lab.boot();
      Wait.until(
          "FRR has the whole feed",
          Duration.ofMinutes(3),
          () -> recordsInFrr(edge) == records.size());

      Octets updates = new Octets();
      routes.forEach(
          (prefix, origin) ->
              updates.bytes(
                  BgpMessages.announce(
                      Family.IPV4,
                      PathAttributes.of(AsPath.sequence(65003, origin), PEER.address()),
                      BgpMessages.nlri(prefix))));
      new ScriptedNeighbor(net, 1, 65003).send(updates.toArray());
      Map<Prefix, OriginValidity> states = new HashMap<>();
      Wait.until(
          "FRR has judged every route",
          () -> {
            states.clear();
            LISTED_ROUTE
                .matcher(edge.run("vtysh -c 'show bgp ipv4 unicast'"))
                .results()
                .forEach(
                    route -> states.put(Prefix.parse(route.group(2)), CODES.get(route.group(1))));
            return states.size() == routes.size();
          });
      return states;
    }
  }

  @Override
  public void publish(FeedUpdate update) {
    if (update.replacement() != null) {
      feed.clear();
      update.replacement().stream().forEach(record -> add(feed, record));
    } else {
      update.delta().announced().forEach(record -> add(feed, record));
      update
          .delta()
          .withdrawn()
          .forEach(record -> assertThat(feed.get(record.prefix()).remove(record)).isTrue());
    }
  }

  @Override
  public Runnable probe(ProbeTarget target) {
    probes.add(target);
    return () -> {};
  }

  @Override
  public Link link() {
    return new Link(false, 0, 0, false);
  }

  @Override
  public void announce(Prefix prefix, PathAttributes route) {}

  @Override
  public void refresh(List<IpAddress> neighbors) {}

  @Override
  public void moved(Prefix prefix, Route path, String reason) {}

  @Override
  public void verdictChanged(PathReport path, State before) {}

  @Override
  public void alertChanged(AlertChange change) {}

  @Override
  public void exportAlertChanged(AlertChange change) {}

  @Override
  public boolean record(Snapshot snapshot) {
    return true;
  }

  @Override
  public void modelChanged() {}

  @Override
  public void guardChanged(String alarm) {}
}
