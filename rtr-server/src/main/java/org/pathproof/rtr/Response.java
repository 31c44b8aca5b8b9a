package org.pathproof.rtr;

import io.netty.buffer.ByteBuf;
import java.util.Iterator;
import org.pathproof.model.Vrp;

/** A Cache Response, its records and its End of Data, encoded a piece at a time. */
final class Response {
  private final int version;
  private final int sessionId;
  private final Serial serial;
  private final RtrSettings settings;
  private final Iterator<Vrp> announced;
  private final Iterator<Vrp> withdrawn;
  private boolean started;

  Response(int version, Publisher publisher, Iterable<Vrp> announced, Iterable<Vrp> withdrawn) {
    this.version = version;
    this.sessionId = publisher.sessionId(version);
    this.serial = publisher.serial();
    this.settings = publisher.settings();
    this.announced = announced.iterator();
    this.withdrawn = withdrawn.iterator();
  }

  Serial serial() {
    return serial;
  }

  /** Writes the next piece, which ends between two PDUs. True if it was the last. */
  boolean fill(ByteBuf out) {
    if (!started) {
      started = true;
      Pdus.cacheResponse(out, version, sessionId);
    }
    while (out.readableBytes() < Limits.CHUNK_BYTES) {
      if (announced.hasNext()) {
        Pdus.prefix(out, version, announced.next(), true);
      } else if (withdrawn.hasNext()) {
        Pdus.prefix(out, version, withdrawn.next(), false);
      } else {
        Pdus.endOfData(out, version, sessionId, serial, settings);
        return true;
      }
    }
    return false;
  }
}
