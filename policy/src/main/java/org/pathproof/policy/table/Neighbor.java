package org.pathproof.policy.table;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.View;

/**
 * One session of a peer. A Peer Down retires the instance, which hides all its routes at once; the
 * next session gets a new one.
 */
public final class Neighbor {
  private static final List<View> CHECKABLE = List.of(View.PRE, View.POST, View.LOC);

  /** The two views of a route arrive apart, so one look at their sizes proves nothing. */
  private static final int REVIEWS_UNTIL_LASTING = 10;

  final int id;
  final int[] routes = new int[View.values().length];

  /** One bit for each view and family whose stale routes are to be swept. */
  int expired;

  boolean retired;
  @Nullable View checkedView;
  boolean announcedPre;
  boolean withdrewPre;
  boolean reportedSinceConnect;
  long asn;
  @Nullable IpAddress localAddress;
  private final Peer peer;
  private int reviewsShortOfPre;

  Neighbor(int id, Peer peer) {
    this.id = id;
    this.peer = peer;
  }

  public Peer peer() {
    return peer;
  }

  public long asn() {
    return asn;
  }

  /** The router's own address on this session. */
  public @Nullable IpAddress localAddress() {
    return localAddress;
  }

  /** The view whose routes get verdicts; null until there is one. */
  public @Nullable View checkedView() {
    return checkedView;
  }

  public int routes(View view) {
    return routes[EntryKey.code(view)];
  }

  /** A router that does not keep the routes as they were received may report them so. */
  public boolean sendsOnlyWithdrawals() {
    return withdrewPre && !announcedPre;
  }

  /** Whether the router has for a while had accepted routes that its pre-policy view lacks. */
  public boolean lacksPrePolicyRoutes() {
    return reviewsShortOfPre == REVIEWS_UNTIL_LASTING;
  }

  void compareViews() {
    boolean isShort = checkedView == View.PRE && routes(View.POST) > routes(View.PRE);
    reviewsShortOfPre = isShort ? Math.min(reviewsShortOfPre + 1, REVIEWS_UNTIL_LASTING) : 0;
  }

  /** The earliest view in the router's processing that has routes. */
  @Nullable View bestView() {
    return CHECKABLE.stream().filter(view -> routes(view) > 0).findFirst().orElse(null);
  }

  static int bit(int viewCode, Family family) {
    return 1 << (2 * viewCode + (family == Family.IPV4 ? 0 : 1));
  }
}
