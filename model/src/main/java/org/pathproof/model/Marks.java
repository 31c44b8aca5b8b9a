package org.pathproof.model;

/** The communities that generated router configuration adds. They are part of the wire format. */
public final class Marks {
  public static final int NO_EXPORT = 0xffffff01;
  public static final int NO_ADVERTISE = 0xffffff02;

  /** RFC 8326. */
  public static final int GRACEFUL_SHUTDOWN = 0xffff0000;

  /** The global part of all our marks: 4294967293. */
  public static final int GLOBAL = 0xfffffffd;

  /** The route has NO_EXPORT only because it is held. */
  public static final LargeCommunity HELD = new LargeCommunity(GLOBAL, 1, 0);

  /** The route has NO_ADVERTISE only because it is rejected. */
  public static final LargeCommunity REJECTED = new LargeCommunity(GLOBAL, 1, 1);

  private Marks() {}

  /** Tells the agent which neighbour a route came from, where the router sends it over BGP. */
  public static LargeCommunity neighborTag(int neighborId) {
    return new LargeCommunity(GLOBAL, 0, neighborId);
  }
}
