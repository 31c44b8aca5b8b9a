package org.pathproof.policy.feed;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AsPath;
import org.pathproof.model.Changes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.Trait;
import org.pathproof.model.VrpChange;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.ValidatorCommunities;
import org.pathproof.policy.verdict.Verdicts;

/**
 * Reduces the verdicts of a prefix's paths to one state for each origin, for an {@link OriginFeed}.
 */
final class OriginChannel implements Feed {
  /**
   * More real records than this change in one serial. Paced, they would hold up verdicts for long.
   */
  private static final int LARGEST_PACED_CHANGE = 5_000;

  /** Long enough for paced records to reach the router before their withdrawal cancels them. */
  private static final long TOUCH_MILLIS = 10_000;

  private final RouteTable table;
  private final Verdicts verdicts;
  private final Changes<Prefix> touched = new Changes<>();
  private final OriginFeed feed;

  /** When each ends, the earliest first. */
  private final Map<Prefix, Long> touches = new LinkedHashMap<>();

  private final FloodGate gate = new FloodGate();
  private final Set<IpAddress> unannounced = new TreeSet<>();
  private PolicySettings settings;
  private final boolean ignoresOriginless;
  private boolean paused;
  private boolean hasRealData;
  private boolean replacesAll;
  private boolean blind;
  private boolean holdingBack;

  OriginChannel(PolicySettings settings, RouteTable table, Verdicts verdicts) {
    this.table = table;
    this.verdicts = verdicts;
    this.settings = settings;
    ignoresOriginless = settings.has(Trait.AS_SET_IS_NOT_FOUND);
    feed = new OriginFeed(new Claims(), ignoresOriginless);
  }

  private Received received(Prefix prefix) {
    return new Received(table.at(prefix), settings.localAs());
  }

  private long origin(Route route) {
    return route.attributes().asPath().origin(settings.localAs());
  }

  private OriginValidity validity(Route route) {
    return feed.validity(route.prefix(), origin(route));
  }

  @Override
  public boolean watches(Prefix prefix, @Nullable PathAttributes attributes) {
    return feed.watches(prefix)
        || (attributes != null
            && !ignoresOriginless
            && attributes.asPath().origin(settings.localAs()) <= 0);
  }

  @Override
  public void routesChanged(Prefix prefix) {
    feed.changed(prefix);
  }

  @Override
  public void verdictsChanged(Prefix prefix) {
    feed.changed(prefix);
  }

  @Override
  public void touch(Prefix prefix, long now) {
    if (touches.putIfAbsent(prefix, now + TOUCH_MILLIS) == null) {
      feed.changed(prefix);
    }
  }

  @Override
  public void setBlind(boolean nowBlind) {
    blind = nowBlind;
  }

  @Override
  public boolean isHoldingBack() {
    return holdingBack;
  }

  @Override
  public void setReal(VrpChange change) {
    replacesAll |= !hasRealData || change.records().size() > LARGEST_PACED_CHANGE;
    hasRealData = true;
    feed.setReal(change.after(), replacesAll ? List.of() : change.records().stream().toList());
    table.forEachWithin(
        change.records().outermost(),
        route -> {
          if (watches(route.prefix(), route.attributes())
              || ValidatorCommunities.flagged(route.attributes())) {
            feed.changed(route.prefix());
          }
          IpAddress neighbor = route.neighbor().peer().address();
          if (settings.feed().needsRefresh()
              && route.view() == route.neighbor().checkedView()
              && !neighbor.isUnspecified()
              && !unannounced.contains(neighbor)
              && change.matters(
                  route.prefix(), origin(route), verdicts.isChecked(route.prefix()))) {
            unannounced.add(neighbor);
          }
        });
  }

  @Override
  public void setPaused(boolean nowPaused) {
    paused = nowPaused;
  }

  @Override
  public @Nullable FeedUpdate takeUpdate(long now) {
    endTouches(now);
    updateRecords();
    gate.observe(table.additions(), table.size(), now);
    boolean urgent =
        paused || replacesAll || (feed.owesPassRecord() && !settings.feed().actsOnlyOnFlagged());
    holdingBack =
        settings.has(Trait.OVERFLOWS_ON_LARGE_DELTA)
            && !urgent
            && !gate.admits(feed.changes(), now);
    if (holdingBack) {
      return null;
    }
    VrpDelta delta = feed.takeDelta();
    Set<IpAddress> affected = new TreeSet<>(unannounced);
    unannounced.clear();
    VrpSet replacement = replacesAll ? feed.all() : null;
    replacesAll = false;
    return delta.isEmpty() && affected.isEmpty() && replacement == null
        ? null
        : new FeedUpdate(delta, replacement, affected);
  }

  @Override
  public List<Prefix> takeTouched() {
    return touched.take();
  }

  private void endTouches(long now) {
    for (var oldest = touches.entrySet().iterator(); oldest.hasNext(); ) {
      Map.Entry<Prefix, Long> touch = oldest.next();
      if (touch.getValue() > now) {
        return;
      }
      feed.changed(touch.getKey());
      oldest.remove();
    }
  }

  /**
   * A refresh is costly, so it is noted only for the neighbours whose routes are now to be treated
   * otherwise.
   */
  private void updateRecords() {
    Map<Prefix, List<Treatment>> before = new LinkedHashMap<>();
    feed.update(
        prefix -> {
          touched.add(prefix);
          if (settings.feed().needsRefresh()) {
            before.computeIfAbsent(
                prefix, key -> received(key).paths().stream().map(this::treatment).toList());
          }
        });
    before.forEach(
        (prefix, earlier) -> {
          Iterator<Treatment> previous = earlier.iterator();
          for (Route route : received(prefix).paths()) {
            if (treatment(route) != previous.next()) {
              unannounced.add(route.neighbor().peer().address());
            }
          }
        });
  }

  @Override
  public Treatment treatment(Route route) {
    boolean flagged = ValidatorCommunities.flagged(route.attributes());
    // The route-map holds no route that a record could not release.
    boolean releasable =
        origin(route) != AsPath.NO_ORIGIN
            && route.prefix().length() >= OriginFeed.shortestWithVerdict(route.prefix().family());
    return switch (validity(route)) {
      case VALID -> Treatment.PASSES;
      case INVALID ->
          flagged || !settings.feed().actsOnlyOnFlagged() ? Treatment.INVALID : Treatment.PASSES;
      case NOT_FOUND ->
          flagged && settings.feed().holdsPending() && releasable
              ? Treatment.HELD
              : Treatment.PASSES;
    };
  }

  @Override
  public VrpSet all() {
    return feed.all();
  }

  @Override
  public void reconfigure(PolicySettings changed) {
    settings = changed;
  }

  private static OriginValidity validityOf(State state) {
    return switch (state) {
      case VALID -> OriginValidity.VALID;
      case INVALID -> OriginValidity.INVALID;
      case PENDING, NOT_REQUESTED -> OriginValidity.NOT_FOUND;
    };
  }

  private OriginValidity wanted(Route route) {
    OriginValidity own = paused ? OriginValidity.NOT_FOUND : validityOf(verdicts.state(route));
    if (own == OriginValidity.VALID && isBetterUnsaid(route)) {
      own = OriginValidity.NOT_FOUND;
    }
    return own == OriginValidity.NOT_FOUND && isHeldInVain(route) ? OriginValidity.VALID : own;
  }

  /**
   * A record for "valid" makes every new origin and more-specific invalid, until the agent has seen
   * it. So a route that passes anyway gets none if it is the operator's target, or if the agent is
   * blind.
   */
  private boolean isBetterUnsaid(Route route) {
    boolean held =
        settings.feed().holdsPending() && ValidatorCommunities.flagged(route.attributes());
    return !held
        && !touches.containsKey(route.prefix())
        && (verdicts.isTarget(route) || (blind && !settings.feed().actsOnlyOnFlagged()));
  }

  /** The router holds whatever carries the community, even if no verdict will come of it. */
  private boolean isHeldInVain(Route route) {
    return settings.feed().holdsPending()
        && ValidatorCommunities.flagged(route.attributes())
        && (paused || !verdicts.answersCommunity(route));
  }

  private static OriginValidity gentler(OriginValidity one, OriginValidity other) {
    if (one == OriginValidity.VALID || other == OriginValidity.VALID) {
      return OriginValidity.VALID;
    }
    return one == other ? one : OriginValidity.NOT_FOUND;
  }

  @Override
  public Told told(Route route) {
    OriginValidity told = validity(route);
    OriginValidity own = validityOf(verdicts.state(route));
    return new Told(told.toString(), told == own ? null : discrepancy(route, told, own));
  }

  private String discrepancy(Route route, OriginValidity told, OriginValidity own) {
    if (paused) {
      return "enforcement is paused";
    }
    if (told != OriginValidity.NOT_FOUND
        && told == feed.realValidity(route.prefix(), origin(route))
        && own != OriginValidity.INVALID) {
      return "by the real RPKI";
    }
    if (own == OriginValidity.VALID && told == OriginValidity.NOT_FOUND && isBetterUnsaid(route)) {
      return "it passes without a record, and one could make other routes invalid";
    }
    if (isHeldInVain(route) && told == OriginValidity.VALID) {
      return verdicts.state(route) == State.PENDING
          ? "released while it is pending"
          : "released, since no check will answer its community";
    }
    if (new Claims()
        .claims(route.prefix()).stream()
            .anyMatch(claim -> claim.origin() == origin(route) && claim.wanted() != own)) {
      return "RTR has one state for a prefix and origin, and another path of that origin fares"
          + " better";
    }
    if (own == OriginValidity.NOT_FOUND) {
      return "another record covers the prefix";
    }
    if (route.prefix().length() < OriginFeed.shortestWithVerdict(route.prefix().family())) {
      return "a record for so short a prefix would cover too many other routes";
    }
    return "a record would harm, or could not match, a route whose path ends in an AS_SET";
  }

  private final class Claims implements OriginFeed.Table {
    @Override
    public List<Claim> claims(Prefix prefix) {
      List<Claim> claims = new ArrayList<>(2);
      for (Route route : received(prefix).paths()) {
        long origin = origin(route);
        int at = 0;
        while (at < claims.size() && claims.get(at).origin() < origin) {
          at++;
        }
        if (at < claims.size() && claims.get(at).origin() == origin) {
          claims.set(at, new Claim(origin, gentler(claims.get(at).wanted(), wanted(route))));
        } else {
          claims.add(at, new Claim(origin, wanted(route)));
        }
      }
      return claims;
    }

    @Override
    public boolean isTouched(Prefix prefix) {
      return !touches.isEmpty() && touches.containsKey(prefix);
    }

    @Override
    public void forEachPrefixWithin(Prefix prefix, Consumer<Prefix> visitor) {
      table.forEachWithin(Stream.of(prefix), route -> visitor.accept(route.prefix()));
    }
  }
}
