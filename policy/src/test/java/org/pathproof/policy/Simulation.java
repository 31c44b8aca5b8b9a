package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.pathproof.checks.CheckMode;
import org.pathproof.checks.CheckSettings;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.learning.LearnedState;
import org.pathproof.checks.learning.LearningSettings;
import org.pathproof.model.AsPath;
import org.pathproof.model.Aspa;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Nlri;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Rpv;
import org.pathproof.model.State;
import org.pathproof.model.Trait;
import org.pathproof.model.View;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpChange;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.alerts.AlertChange;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.feed.PathKeys;
import org.pathproof.policy.history.Snapshot;
import org.pathproof.policy.readback.Link;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.report.RouteQuery;
import org.pathproof.policy.settings.AttestationSettings;
import org.pathproof.policy.settings.DampingSettings;
import org.pathproof.policy.settings.FeedSettings;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.settings.RouterSettings;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.settings.TableSettings;
import org.pathproof.policy.settings.VerdictSettings;
import org.pathproof.policy.steer.Kernel;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.policy.verdict.ValidatorCommunities;

/** A policy on a simulated clock and network, with a router that keeps what it is told. */
final class Simulation implements PolicyOutput {
  static final long LOCAL_AS = 65004;
  static final long ORIGIN = 65010;
  static final Peer A = Peer.global(IpAddress.parse("192.0.2.2"));
  static final Peer B = Peer.global(IpAddress.parse("192.0.2.6"));
  static final Peer AGENT = Peer.global(IpAddress.parse("127.0.0.3"));
  static final ProbeResult REPLY = ProbeResult.reached("echo reply", Duration.ofMillis(10));
  static final ProbeResult SILENCE = ProbeResult.unreachable("no reply");
  static final ProbeResult NO_BUFFER = ProbeResult.localError("no buffer space");
  static final Duration RECHECK = Duration.ofMinutes(5);

  /** A router that has every quirk which the policy allows for. */
  static final Set<Trait> ORIGIN_FEED =
      Set.of(
          Trait.CAN_SPARE_UNFLAGGED_ROUTES,
          Trait.AS_SET_IS_NOT_FOUND,
          Trait.OVERFLOWS_ON_LARGE_DELTA,
          Trait.BMP_KEEPS_DROPPED_LOOPS,
          Trait.BMP_MISSES_ACCEPTED_ROUTES,
          Trait.RERUNS_UNDER_CHANGED_RECORD,
          Trait.KEEPS_RESULTS_FROM_BEFORE_SYNC,
          Trait.MARKS_TREATMENT);

  static final Set<Trait> PATH_FEED = Set.of(Trait.READS_PATH_FEED);
  static final Set<Trait> BY_THE_BOOK = Set.of();

  record Answer(long at, int order, ProbeTarget target, ProbeResult result) {}

  final Set<Vrp> feed = new HashSet<>();
  final List<ProbeTarget> probes = new ArrayList<>();
  final List<ProbeTarget> cancelled = new ArrayList<>();
  final List<PathReport> changes = new ArrayList<>();
  final RouterPolicy policy;
  private final Set<Integer> neverSent = new HashSet<>();
  private final Setup setup = new Setup();
  int feedUpdates;
  Function<ProbeTarget, ProbeResult> network = target -> REPLY;
  String alarm;
  final Set<Alert> alerts = new LinkedHashSet<>();
  final List<Snapshot> journal = new ArrayList<>();
  boolean journalFull;
  private VrpSet real = VrpSet.EMPTY;
  final Map<Prefix, PathAttributes> steered = new HashMap<>();
  final Set<IpAddress> refreshed = new HashSet<>();
  int steeringUpdates;
  final List<String> moves = new ArrayList<>();
  BiConsumer<Prefix, PathAttributes> onCopy = (prefix, copy) -> {};
  private boolean refreshing;
  long now = 1_000_000;
  final PriorityQueue<Answer> answers =
      new PriorityQueue<>(Comparator.comparingLong(Answer::at).thenComparingLong(Answer::order));

  /** The settings that tests vary. */
  static final class Setup {
    boolean hold;
    boolean paired;
    CheckSettings checks = CheckSettings.DEFAULTS;
    LearningSettings learning = LearningSettings.DEFAULTS;
    byte[] stored;
    CheckMode aspa = CheckMode.ALERT;
    Set<Trait> traits = ORIGIN_FEED;
    SteeringSettings steering;
    Kernel kernel = Kernel.ELSEWHERE;
    FeedSettings.Refresh refresh = FeedSettings.Refresh.EACH_NEIGHBOR;
    Map<IpAddress, Egress> relays = new HashMap<>();
    long seed = 1;
    Duration recheck = RECHECK;
    int mostRoutes = Integer.MAX_VALUE;

    /** Set for a restart, which then neither reads the RPKI nor connects by itself. */
    Consumer<RouterPolicy> resume;

    Map<Prefix, IpAddress> targets = new HashMap<>();
    Map<IpAddress, NeighborSettings> neighbors = new HashMap<>();
    List<Vrp> real = new ArrayList<>();

    void list(Peer peer, long preference) {
      neighbors.put(
          peer.address(),
          new NeighborSettings(
              peer.address(),
              PathKeys.neighborId(peer.address()),
              null,
              preference,
              null,
              null,
              null));
    }
  }

  Simulation() {
    this(setup -> {});
  }

  Simulation(Consumer<Setup> customize) {

    customize.accept(setup);

    LearnedState learned = LearnedState.empty(setup.learning, Duration.ofDays(1));
    if (setup.stored != null) {
      assertDoesNotThrow(() -> learned.decode(setup.stored));
    }
    policy =
        new RouterPolicy(
            settings(),
            AttestationSettings.OFF,
            learned,
            setup.kernel,
            new Random(setup.seed),
            this);
    if (setup.resume != null) {
      setup.resume.accept(policy);
    } else {
      connect();
    }
  }

  void connect() {
    setRpki(setup.real, List.of(), Set.of());
    send(new RouteEvent.Connected());
  }

  void reconfigure(Consumer<Setup> change) {
    change.accept(setup);
    policy.reconfigure(settings(), now);
  }

  private PolicySettings settings() {
    VerdictSettings verdicts =
        new VerdictSettings(
            setup.recheck,
            new DampingSettings(3, Duration.ofMinutes(15), Duration.ofSeconds(30)),
            36);
    return new PolicySettings(
        new RouterSettings(
            LOCAL_AS,
            setup.traits,
            Map.copyOf(setup.neighbors),
            setup.relays,
            AGENT.address(),
            Set.of(AGENT.address()),
            setup.paired),
        new TableSettings(Duration.ofMinutes(5), Duration.ofSeconds(10), setup.mostRoutes),
        setup.checks.with(AlertKind.ASPA, setup.aspa),
        Map.copyOf(setup.targets),
        verdicts,
        setup.steering,
        new FeedSettings(
            true,
            setup.hold,
            false,
            setup.traits.contains(Trait.CAN_SPARE_UNFLAGGED_ROUTES)
                && setup.targets.isEmpty()
                && !setup.checks.enforcesAny(),
            setup.refresh));
  }

  void setRpki(Collection<Vrp> vrps, List<Aspa> aspas, Set<Rpv> rpvs) {
    RpkiData data = RpkiData.of(vrps, aspas, List.of());
    policy.setRpki(data, VrpChange.between(real, data.vrps()), rpvs);
    real = data.vrps();
  }

  static IpAddress validator(Prefix prefix) {
    return prefix.lastWithin().address();
  }

  static PathAttributes plain(Peer peer, long... asPath) {
    return PathAttributes.of(AsPath.sequence(asPath), peer.address());
  }

  static PathAttributes flagged(Peer peer, Prefix prefix) {
    return flag(plain(peer, 65001, ORIGIN), prefix);
  }

  static PathAttributes flag(PathAttributes attributes, Prefix prefix) {
    return attributes.withLargeCommunities(ValidatorCommunities.naming(validator(prefix)));
  }

  static boolean via(ProbeTarget target, Peer peer) {
    return target.egress().nextHop().equals(peer.address());
  }

  void send(RouteEvent event) {
    policy.apply(event, now);
  }

  void announce(Peer peer, Prefix prefix) {
    announce(peer, prefix, flagged(peer, prefix));
  }

  void announce(Peer peer, Prefix prefix, PathAttributes attributes) {
    announce(peer, View.PRE, prefix, attributes);
  }

  void announce(Peer peer, View view, Prefix prefix, PathAttributes attributes) {
    send(new RouteEvent.Announce(peer, 65001, view, List.of(new Nlri(prefix, 0)), attributes));
  }

  void withdraw(Peer peer, Prefix prefix) {
    withdraw(peer, View.PRE, prefix);
  }

  void withdraw(Peer peer, View view, Prefix prefix) {
    send(new RouteEvent.Withdraw(peer, 65001, view, List.of(new Nlri(prefix, 0))));
  }

  void run(Duration duration) {
    run(duration.toMillis());
  }

  void run(long millis) {
    long end = now + millis;
    for (int turns = 0; ; turns++) {
      assertThat(turns).as("turns of the policy loop").isLessThan(1_000_000);
      while (!answers.isEmpty() && answers.peek().at() <= now) {
        Answer answer = answers.poll();
        ProbeResult result =
            neverSent.remove(answer.order())
                ? ProbeResult.localError("cancelled")
                : answer.result();
        policy.probeEnded(answer.target(), result, now);
      }
      long due =
          Math.min(policy.advance(now), answers.isEmpty() ? Long.MAX_VALUE : answers.peek().at());
      if (refreshing) {
        refreshing = false;
        policy.refreshes().ended(null, now);
        due = now;
      }
      if (due > end) {
        now = end;
        return;
      }
      now = Math.max(now, due);
    }
  }

  void recheck(Prefix prefix) {
    policy.verdicts().recheck(prefix);
    run(4_000);
  }

  List<PathReport> routes(RouteQuery query) {
    List<PathReport> paths = new ArrayList<>();
    for (Prefix cursor = query.first(); cursor != null; ) {
      Reports.Page page = policy.reports().routes(query, cursor);
      paths.addAll(page.paths());
      cursor = page.next();
    }
    return paths;
  }

  List<PathReport> routes() {
    return routes(new RouteQuery(null, false, null, null, null));
  }

  PathReport path(Peer peer, Prefix prefix) {
    List<PathReport> paths = routes(new RouteQuery(prefix, true, null, peer.address(), null));
    assertThat(paths).hasSize(1);
    return paths.get(0);
  }

  State state(Peer peer, Prefix prefix) {
    return path(peer, prefix).verdict().state();
  }

  String reason(Peer peer, Prefix prefix) {
    return path(peer, prefix).verdict().reason();
  }

  int count(State state) {
    return policy.reports().summary().verdicts().get(state);
  }

  OriginValidity told(Prefix prefix) {
    return rfc6811(feed, prefix, ORIGIN);
  }

  /** Section 2 of RFC 6811, read literally. */
  static OriginValidity rfc6811(Collection<Vrp> records, Prefix prefix, long origin) {
    OriginValidity result = OriginValidity.NOT_FOUND;
    for (Vrp record : records) {
      if (record.prefix().contains(prefix)) {
        if (prefix.length() <= record.maxLength() && origin == record.asn() && origin > 0) {
          return OriginValidity.VALID;
        }
        result = OriginValidity.INVALID;
      }
    }
    return result;
  }

  @Override
  public Runnable probe(ProbeTarget target) {
    probes.add(target);
    ProbeResult result = network.apply(target);
    long at = now + (result.outcome() == ProbeResult.Outcome.UNREACHABLE ? 900 : 10);
    int order = probes.size();
    answers.add(new Answer(at, order, target, result));
    return () -> {
      cancelled.add(target);
      // Half of them have left already.
      if (order % 2 == 1) {
        neverSent.add(order);
      }
    };
  }

  @Override
  public Link link() {
    return new Link(true, 1, feedUpdates, false);
  }

  @Override
  public void refresh(List<IpAddress> neighbors) {
    refreshing = true;
    refreshed.addAll(neighbors);
  }

  @Override
  public void moved(Prefix prefix, Route path, String reason) {
    moves.add(prefix + (path == null ? " back" : " to " + path.neighbor().peer().address()));
  }

  @Override
  public void announce(Prefix prefix, PathAttributes route) {
    steeringUpdates++;
    onCopy.accept(prefix, route);
    assertThat(route == null ? steered.remove(prefix) : steered.put(prefix, route))
        .isNotEqualTo(route);
  }

  @Override
  public void publish(FeedUpdate update) {
    feedUpdates++;
    refreshed.addAll(update.affected());

    if (update.replacement() != null) {
      feed.clear();
      update.replacement().stream().forEach(feed::add);
      return;
    }
    VrpDelta delta = update.delta();
    delta
        .announced()
        .forEach(record -> assertThat(feed.add(record)).as("new: %s", record).isTrue());
    delta
        .withdrawn()
        .forEach(record -> assertThat(feed.remove(record)).as("known: %s", record).isTrue());
  }

  @Override
  public void verdictChanged(PathReport path, State before) {
    changes.add(path);
  }

  @Override
  public void alertChanged(AlertChange change) {
    assertThat(change.raised() ? alerts.add(change.alert()) : alerts.remove(change.alert()))
        .as("a change: %s", change)
        .isTrue();
  }

  @Override
  public void exportAlertChanged(AlertChange change) {
    alertChanged(change);
  }

  @Override
  public boolean record(Snapshot snapshot) {
    return !journalFull && journal.add(snapshot);
  }

  @Override
  public void modelChanged() {}

  @Override
  public void guardChanged(String text) {
    alarm = text;
  }
}
