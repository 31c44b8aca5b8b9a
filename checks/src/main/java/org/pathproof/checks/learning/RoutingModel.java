package org.pathproof.checks.learning;

import java.time.Duration;
import org.pathproof.model.Prefix;

/**
 * The facts that routes are checked against.
 *
 * <p>In its first period the model believes everything. After that a new fact is on probation until
 * it has lasted, and a route with an alert teaches nothing. Routes that merely stay in the table
 * are seen again in each <b>round</b>; what a round has not seen grows old and is forgotten.
 */
public final class RoutingModel {
  /** An owner's time has 30 bits. */
  private static final long LAST_SECOND = (1 << 30) - 1;

  private final LearningSettings settings;

  /** Directed. An AS that was alone on a path has a link to itself. */
  final Sightings links = new Sightings();

  /** Three ASes in a row. */
  final Sightings sequences = new Sightings();

  /** Neighbours that do not put their own AS first, as a route server does not. */
  final Sightings transparent = new Sightings();

  /** Alerts that have been standing. */
  final Sightings standingAlerts = new Sightings();

  final Owners owners = new Owners();

  long watchedMillis;
  long learningEndsMillis;
  int roundStart;
  int lastRoundStart;
  private AsGraph graph = new AsGraph(links);

  public RoutingModel(LearningSettings settings) {
    this.settings = settings;
    learningEndsMillis = settings.period().toMillis();
  }

  public int now() {
    return (int) Math.min(LAST_SECOND, watchedMillis / 1000);
  }

  public boolean isLearning() {
    return watchedMillis < learningEndsMillis;
  }

  /** Moves the model's clock on. Returns whether that ended the first period. */
  public boolean watched(long millis) {
    boolean wasLearning = isLearning();
    watchedMillis += millis;
    if (wasLearning && !isLearning()) {
      rebuildGraph();
    }
    return wasLearning && !isLearning();
  }

  /** Believes everything for this much longer; zero ends the first period now. */
  public void learnFor(Duration period) {
    learningEndsMillis = watchedMillis + period.toMillis();
    rebuildGraph();
  }

  void rebuildGraph() {
    graph = new AsGraph(links);
  }

  public AsGraph graph() {
    return graph;
  }

  public Owners owners() {
    return owners;
  }

  /** Whether {@code near} is known to pass on the routes of {@code far}. */
  public boolean knowsLink(int near, int far) {
    return links.isTrusted(Keys.link(near, far));
  }

  public boolean areAdjacent(int one, int other) {
    return knowsLink(one, other) || knowsLink(other, one);
  }

  /** Whether the hop at {@code middle} is known between its two neighbours. */
  public boolean knowsSequence(int[] hops, int middle) {
    return sequences.isTrusted(sequence(hops, middle));
  }

  private static long sequence(int[] hops, int middle) {
    return Keys.mix(Keys.link(hops[middle - 1], hops[middle]), hops[middle + 1]);
  }

  public void seePath(int[] hops, Trust trust) {
    int now = now();
    long probation = settings.trustAfter().toSeconds();
    if (hops.length == 1) {
      links.see(Keys.link(hops[0], hops[0]), trust, now, probation);
    }
    for (int i = 0; i + 1 < hops.length; i++) {
      links.see(Keys.link(hops[i], hops[i + 1]), trust, now, probation);
      if (i > 0) {
        sequences.see(sequence(hops, i), trust, now, probation);
      }
    }
  }

  public void seeOrigin(Prefix prefix, long asn, boolean aggregate, Trust trust) {
    owners.see(prefix, asn, aggregate, trust, now(), settings.trustAfter().toSeconds());
  }

  /** Notes a path that lacks its neighbour's AS. Returns whether that is the neighbour's way. */
  public boolean seeTransparent(long neighborAs) {
    return transparent.see(
        neighborAs, isLearning() ? Trust.TRUSTED : Trust.NONE, now(), Long.MAX_VALUE);
  }

  /** Notes an alert. Returns whether it has stood for so long that it is the new normal. */
  public boolean seeAlert(long key) {
    Duration acceptAfter = settings.acceptAfter();
    return acceptAfter != null
        && standingAlerts.see(key, Trust.PROBATION, now(), acceptAfter.toSeconds());
  }

  /** Whether it has held its prefix for at least a round. Routes that came together are equals. */
  public boolean isSettled(Owner owner) {
    Integer since = owner.since();
    return since == null || now() - since >= settings.roundSeconds();
  }

  /** Whether the last full round, or anything since, has shown its route. */
  public boolean isAnnouncing(Owner owner) {
    return owner.lastSeen() >= lastRoundStart;
  }

  public boolean isRoundDue() {
    return now() - roundStart >= settings.roundSeconds();
  }

  public void beginRound() {
    roundStart = now();
  }

  /** Call it once every route in the table has been seen since {@link #beginRound}. */
  public void endRound() {
    long unbroken = roundStart - (long) settings.roundSeconds();
    long linksBefore = roundStart - settings.forgetAfter().toSeconds();
    links.forget(linksBefore, unbroken);
    sequences.forget(linksBefore, unbroken);
    transparent.forget(linksBefore, unbroken);
    standingAlerts.forget(unbroken, unbroken);
    owners.forget(roundStart - settings.transferAfter().toSeconds(), unbroken);
    lastRoundStart = roundStart;
    rebuildGraph();
  }

  /** During the first period, the graph is that of the last round. */
  public ModelSummary summary() {
    return new ModelSummary(
        graph.ases(),
        graph.links(),
        graph.coreSize(),
        owners.size(),
        isLearning() ? Duration.ofMillis(learningEndsMillis - watchedMillis) : null);
  }
}
