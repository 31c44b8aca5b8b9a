package org.pathproof.rtr;

import io.netty.buffer.ByteBuf;

/** A Cache Response, its records and its End of Data, encoded a piece at a time. */
final class Response {
  private final int version;
  private final int sessionId;
  private final Serial serial;
  private final RtrSettings settings;
  private final Payload payload;
  private boolean started;

  Response(int version, Publisher publisher, Payload payload) {
    this.version = version;
    this.sessionId = publisher.sessionId(version);
    this.serial = publisher.serial();
    this.settings = publisher.settings();
    this.payload = payload;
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
    if (payload.fill(out, Limits.CHUNK_BYTES)) {
      return false;
    }
    Pdus.endOfData(out, version, sessionId, serial, settings);
    return true;
  }
}
