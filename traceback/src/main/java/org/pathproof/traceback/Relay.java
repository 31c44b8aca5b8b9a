package org.pathproof.traceback;

import java.time.Instant;
import java.util.function.BiConsumer;
import org.pathproof.linux.Capture;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.IcmpSender;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.IcmpTypes;
import org.pathproof.traceback.wire.IpPacket;
import org.pathproof.traceback.wire.Leg;
import org.pathproof.traceback.wire.MalformedException;
import org.pathproof.traceback.wire.Message;

/** Sends a peer's message on to the traced destination, with nothing changed but its code. */
final class Relay implements Handler {
  private final RelayRules rules;
  private final IcmpTypes types;
  private final BiConsumer<Message, Instant> relayed;
  private final IcmpSender sender;

  Relay(RelayRules rules, IcmpTypes types, BiConsumer<Message, Instant> relayed)
      throws ErrnoException {
    this.rules = rules;
    this.types = types;
    this.relayed = relayed;
    sender = new IcmpSender();
  }

  @Override
  public Fate handle(IpPacket packet, Capture capture, Instant now)
      throws MalformedException, ErrnoException {
    Message request = packet.message(types);
    Fate fate = rules.admit(request, now);
    if (fate == Fate.ACCEPTED) {
      Message message = request.on(Leg.RELAYED);
      relayed.accept(message, now);
      sender.send(message.trace().destination(), message.toBytes(types));
    }
    return fate;
  }

  @Override
  public void close() {
    sender.close();
  }
}
