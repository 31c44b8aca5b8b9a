package org.pathproof.bgp.speaker;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** Writes the Adj-RIB-Out to one established connection, one write at a time. */
final class Sender {
  private final Connection connection;
  private final AdjRibOut routes;
  private final IntConsumer whenWritten;
  private final ByteBuffer buffer = ByteBuffer.allocate(Limits.WRITE_BYTES);
  private boolean writing;
  private int routesInWrite;

  /** {@code whenWritten} gets the number of UPDATEs that the socket has taken. */
  Sender(Connection connection, AdjRibOut routes, IntConsumer whenWritten) {
    this.connection = connection;
    this.routes = routes;
    this.whenWritten = whenWritten;
  }

  int queued() {
    return routes.waiting() + routesInWrite;
  }

  void send() {
    if (!writing) {
      connection.guarded(this::write);
    }
  }

  private void write() {
    int before = routes.waiting();
    int messages = routes.write(buffer.clear());
    if (messages == 0) {
      return;
    }
    writing = true;
    // A refresh adds to the waiting routes while they are being written.
    routesInWrite = Math.max(1, before - routes.waiting());
    connection.sendUpdates(
        Arrays.copyOf(buffer.array(), buffer.position()),
        messages,
        () -> {
          writing = false;
          routesInWrite = 0;
          whenWritten.accept(messages);
        });
  }
}
