package org.pathproof.traceback;

import java.security.SecureRandom;
import java.time.Instant;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.Capture;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.IcmpSender;
import org.pathproof.model.Family;
import org.pathproof.model.TokenBucket;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.IcmpTypes;
import org.pathproof.traceback.wire.IpPacket;
import org.pathproof.traceback.wire.Leg;
import org.pathproof.traceback.wire.Message;
import org.pathproof.traceback.wire.Trace;

/** Turns a sample into two messages: one for the destination, and one for a relay. */
final class Generator implements Handler {
  private final TracebackSettings.Generating settings;
  private final IcmpTypes types;
  private final TokenBucket budget;
  private final Thinning thinning;
  private final RandomGenerator random = new SecureRandom();
  private final IcmpSender sender;
  private final PathFinder finder;

  Generator(long localAs, IcmpTypes types, TracebackSettings.Generating settings, RouterTable table)
      throws ErrnoException {
    this.settings = settings;
    this.types = types;
    budget = new TokenBucket(settings.rate(), settings.rate());
    thinning = new Thinning(settings.rate() / (settings.relays().isEmpty() ? 1 : 2));
    sender = new IcmpSender();
    try {
      finder = new PathFinder(localAs, table);
    } catch (ErrnoException e) {
      sender.close();
      throw e;
    }
  }

  @Override
  public Fate handle(IpPacket packet, Capture capture, Instant now) throws ErrnoException {
    if (!packet.mayBeTraced()) {
      return Fate.UNTRACEABLE;
    }
    int keptOneIn = thinning.next(now);
    TracebackSettings.RelayAddress relay = pickRelay(packet.destination().family());
    if (random.nextInt(keptOneIn) != 0 || !budget.tryTake(relay == null ? 1 : 2, now)) {
      return Fate.OVER_LIMIT;
    }
    PathFinder.Way way = finder.find(packet, capture, now);
    if (way == null) {
      return Fate.NO_PATH;
    }
    Message message =
        Message.of(
            new Trace(
                way.previousAs(),
                now,
                Math.min(Trace.MOST_ONE_IN, (long) settings.oneIn() * keptOneIn),
                settings.routerId(),
                packet.source(),
                packet.destination(),
                way.path(),
                way.prefixLength(),
                relay == null ? 0 : relay.asn()),
            settings.key());
    try {
      sender.send(packet.destination(), message.toBytes(types));
    } finally {
      if (relay != null) {
        sender.send(relay.address(), message.on(Leg.TO_RELAY).toBytes(types));
      }
    }
    return Fate.ACCEPTED;
  }

  private TracebackSettings.@Nullable RelayAddress pickRelay(Family family) {
    List<TracebackSettings.RelayAddress> relays =
        settings.relays().stream().filter(relay -> relay.address().family() == family).toList();
    return relays.isEmpty() ? null : relays.get(random.nextInt(relays.size()));
  }

  @Override
  public void close() {
    finder.close();
    sender.close();
  }
}
