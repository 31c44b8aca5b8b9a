package org.pathproof.bgp.speaker;

import java.util.List;
import java.util.Set;
import org.pathproof.bgp.BgpException;
import org.pathproof.bgp.Fault;
import org.pathproof.bgp.Update;
import org.pathproof.bgp.UpdateDecoder;
import org.pathproof.bgp.UpdateFormat;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;

/** Hands the UPDATEs of one established connection to the listener. */
final class Receiver {
  /** One withdrawal, and an announcement for each of the two places that can hold routes. */
  private static final int MOST_CALLS_PER_UPDATE = 3;

  private final SessionListener listener;
  private final ErrorLog errors;
  private final Set<Family> families;
  private final UpdateDecoder decoder;
  private final UpdateFormat format;
  private int calls;

  Receiver(SessionListener listener, ErrorLog errors, Agreement agreement, boolean internal) {
    this.listener = listener;
    this.errors = errors;
    families = agreement.families();
    decoder = internal ? UpdateDecoder.forSession() : UpdateDecoder.forExternalSession();
    format = UpdateFormat.of(agreement.fourByteAs(), agreement.withPathIds());
  }

  void established(boolean addPath) {
    calls++;
    listener.established(families, addPath);
  }

  void update(byte[] bytes, int from, int end) throws BgpException {
    Update update = decoder.decode(bytes, from, end, format);
    if (update.fault() != null) {
      report(update.fault(), update.withdrawn());
    }
    if (!update.withdrawn().isEmpty()) {
      calls++;
      listener.withdrawn(update.withdrawn());
    }
    for (Update.Announcement announcement : update.announced()) {
      Family family = announcement.routes().get(0).prefix().family();
      if (families.contains(family)) {
        calls++;
        listener.announced(announcement.routes(), announcement.attributes());
      } else {
        errors.report("ignored an UPDATE for " + family + ", which the peer's OPEN did not offer");
      }
    }
    if (update.endOfRib() != null && families.contains(update.endOfRib())) {
      calls++;
      listener.endOfRib(update.endOfRib());
    }
  }

  boolean needsFlush() {
    return calls + MOST_CALLS_PER_UPDATE > Limits.CALLS_PER_FLUSH;
  }

  boolean flush(Runnable resume) {
    calls = 0;
    return listener.flush(resume);
  }

  void down(String reason) {
    listener.down(reason);
  }

  private void report(Fault fault, List<Nlri> withdrawn) {
    String action =
        fault.withdraws() ? "treated an UPDATE as a withdrawal" : "discarded an attribute";
    String example =
        fault.withdraws() && !withdrawn.isEmpty()
            ? " of " + withdrawn.get(withdrawn.size() - 1).prefix()
            : "";
    errors.report(action, action + example + ": " + fault.message(), 1);
  }
}
