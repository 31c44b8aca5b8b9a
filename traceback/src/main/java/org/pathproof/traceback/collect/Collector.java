package org.pathproof.traceback.collect;

import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.PrefixTrie;
import org.pathproof.model.Text;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.HmacKey;
import org.pathproof.traceback.wire.Message;
import org.pathproof.traceback.wire.Seen;
import org.pathproof.traceback.wire.Trace;

/** Judges the messages about traffic to our prefixes. */
public final class Collector {
  /** For authenticated messages, and again for the others. */
  static final int MOST_FLOWS = 10_000;

  private static final int MESSAGES_A_SECOND = 1_000;

  /** What one class of messages may fill. */
  private static final class Quota {
    final Seen seen = new Seen(MESSAGES_A_SECOND);
    int flows;
  }

  private final long localAs;
  private final CollectorSettings settings;
  private final PrefixTrie<Prefix> ours = new PrefixTrie<>();
  private final Set<Long> neighbors;
  private final Participants participants;
  private final Findings findings;
  private final Map<Flow.Key, Flow> flows = new LinkedHashMap<>();
  private final Quota signed = new Quota();
  private final Quota unsigned = new Quota();
  private boolean knowsSessions;

  public Collector(long localAs, CollectorSettings settings) {
    this.localAs = localAs;
    this.settings = settings;
    settings.prefixes().forEach(prefix -> ours.put(prefix, prefix));
    neighbors = new HashSet<>(settings.neighbors());
    participants = new Participants(settings.participants());
    findings = new Findings(settings.window());
  }

  /**
   * Takes the ASes that the router has sessions with. Until it has one, no last hop is doubted.
   * None is forgotten, since others go on using a path for a while after it has failed.
   */
  public void addNeighbors(Collection<Long> ases) {
    neighbors.addAll(ases);
    knowsSessions |= !ases.isEmpty();
  }

  public Fate accept(Message message, Instant now) {
    Trace trace = message.trace();
    Prefix prefix = prefixOf(trace.destination());
    if (prefix == null) {
      return Fate.NOT_OURS;
    }
    List<HmacKey> keys = settings.keys().getOrDefault(trace.sender(), List.of());
    boolean authenticated = message.isSignedByAny(keys);
    if (!authenticated && !keys.isEmpty()) {
      return Fate.REFUSED;
    }
    if (!trace.isFresh(now)) {
      return Fate.STALE;
    }
    long fingerprint = message.fingerprint();
    Seen seen = quota(authenticated).seen;
    if (seen.contains(fingerprint)) {
      return Fate.DUPLICATE;
    }
    return seen.add(fingerprint, now) ? judge(trace, prefix, authenticated, now) : Fate.OVER_LIMIT;
  }

  private Fate judge(Trace trace, Prefix prefix, boolean authenticated, Instant now) {
    List<Long> path = trace.path();
    if (trace.origin() != localAs) {
      // A default route or an aggregate rightly ends elsewhere.
      if (trace.prefixLength() < prefix.length() || settings.origins().contains(trace.origin())) {
        return Fate.OTHER_ROUTE;
      }
      report(
          Finding.Kind.FALSE_ORIGIN,
          trace.origin(),
          trace,
          prefix,
          authenticated,
          now,
          "AS"
              + trace.origin()
              + " is a false origin of "
              + Prefix.of(trace.destination(), trace.prefixLength()));
      return Fate.ACCEPTED;
    }
    if (path.size() == 1) {
      return Fate.OTHER_ROUTE;
    }
    long lastHop = path.get(path.size() - 2);
    if (knowsSessions && !neighbors.contains(lastHop)) {
      report(
          Finding.Kind.LAST_HOP,
          lastHop,
          trace,
          prefix,
          authenticated,
          now,
          "the last hop AS" + lastHop + " is no neighbour of ours");
      return Fate.ACCEPTED;
    }
    participants.heard(trace.sender(), trace.oneIn(), now);
    return follow(trace, prefix, authenticated, now);
  }

  private Fate follow(Trace trace, Prefix prefix, boolean authenticated, Instant now) {
    Flow flow = flow(new Flow.Key(trace.source(), trace.destination()), authenticated, now);
    if (flow == null) {
      return Fate.OVER_LIMIT;
    }
    if (!flow.agreesWith(trace.path())) {
      boolean trusted = flow.hasAuthenticatedWitness();
      report(
          Finding.Kind.INCONSISTENT,
          trace.sender(),
          trace,
          prefix,
          authenticated && trusted,
          now,
          "the path is no longer "
              + Finding.names(flow.longest(), " ")
              + ", which convergence may explain");
      if (trusted && !authenticated) {
        return Fate.ACCEPTED;
      }
    }
    flow.add(trace, authenticated);
    Finding silence = Silence.find(flow, prefix, participants);
    if (silence != null) {
      findings.add(silence, now);
    }
    return Fate.ACCEPTED;
  }

  private void report(
      Finding.Kind kind,
      long suspect,
      Trace trace,
      Prefix prefix,
      boolean authenticated,
      Instant now,
      String what) {
    String detail =
        what
            + ": router "
            + Text.quoted(trace.routerId())
            + " sends "
            + new Flow.Key(trace.source(), trace.destination())
            + " along "
            + Finding.names(trace.path(), " ");
    findings.add(
        new Finding(kind, prefix, suspect, List.of(), authenticated, trace.path(), detail), now);
  }

  private @Nullable Flow flow(Flow.Key key, boolean authenticated, Instant now) {
    Flow flow = flows.get(key);
    Quota quota = quota(authenticated);
    if (flow == null && quota.flows < MOST_FLOWS) {
      flow = new Flow(key, now, authenticated);
      flows.put(key, flow);
      quota.flows++;
    }
    return flow;
  }

  private Quota quota(boolean authenticated) {
    return authenticated ? signed : unsigned;
  }

  private @Nullable Prefix prefixOf(IpAddress address) {
    return ours.covering(Prefix.of(address, address.family().bits())).stream()
        .max(Comparator.comparingInt(Prefix::length))
        .orElse(null);
  }

  /** Algorithm 1's timer: forgets what is old, and returns the findings that still stand. */
  public List<Finding> review(Instant now) {
    participants.expire(now);
    for (Iterator<Flow> oldest = flows.values().iterator(); oldest.hasNext(); ) {
      Flow flow = oldest.next();
      if (!now.isBefore(flow.since.plus(settings.window()))) {
        oldest.remove();
        quota(flow.reserved).flows--;
      }
    }
    return findings.standing(neighbors, now);
  }

  public PathTree tree() {
    PathTree tree = new PathTree(localAs);
    flows.values().stream().filter(flow -> flow.reserved).forEach(tree::add);
    flows.values().stream().filter(flow -> !flow.reserved).forEach(tree::add);
    return tree;
  }

  public int flows() {
    return flows.size();
  }

  /** How often there was no room for a further finding. */
  public long findingsOverLimit() {
    return findings.overLimit();
  }
}
