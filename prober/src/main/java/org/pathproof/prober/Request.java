package org.pathproof.prober;

import java.util.function.Consumer;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;

/** A probe as it was asked for. */
final class Request {
  private final ProbeTarget target;
  private final Consumer<ProbeResult> done;
  private volatile boolean cancelled;

  Request(ProbeTarget target, Consumer<ProbeResult> done) {
    this.target = target;
    this.done = done;
  }

  ProbeTarget target() {
    return target;
  }

  Consumer<ProbeResult> done() {
    return done;
  }

  void cancel() {
    cancelled = true;
  }

  boolean isCancelled() {
    return cancelled;
  }
}
