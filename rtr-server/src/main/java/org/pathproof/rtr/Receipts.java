package org.pathproof.rtr;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;

/** Follows each update until it is published and sent, and completes them in order. */
final class Receipts {
  /** One update. */
  static final class Receipt {
    private final CompletableFuture<Void> delivered;
    private int pendingChanges;

    private Receipt(CompletableFuture<Void> delivered) {
      this.delivered = delivered;
    }

    void awaitChange() {
      pendingChanges++;
    }

    /** One of its changes has been published, or undone by a later update. */
    void settleChange() {
      pendingChanges--;
    }
  }

  private record Published(Serial serial, CompletableFuture<Void> delivered) {}

  private final Deque<Receipt> unpublished = new ArrayDeque<>();
  private final Deque<Published> unsent = new ArrayDeque<>();

  Receipt open(CompletableFuture<Void> delivered) {
    Receipt receipt = new Receipt(delivered);
    unpublished.add(receipt);
    return receipt;
  }

  void advance(Serial published, Serial sentToAll) {
    while (!unpublished.isEmpty() && unpublished.getFirst().pendingChanges == 0) {
      unsent.add(new Published(published, unpublished.removeFirst().delivered));
    }
    while (!unsent.isEmpty() && !sentToAll.isBefore(unsent.getFirst().serial())) {
      unsent.removeFirst().delivered().complete(null);
    }
  }
}
