package org.pathproof.rtr;

import io.netty.channel.EventLoop;
import io.netty.util.concurrent.ScheduledFuture;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives a client a limited time to do the next thing that we wait for. */
final class StallTimer {
  private final Duration limit;
  private final Consumer<String> onStall;
  private @Nullable ScheduledFuture<?> timer;

  StallTimer(Duration limit, Consumer<String> onStall) {
    this.limit = limit;
    this.onStall = onStall;
  }

  /** Starts the time, unless it is running already for something earlier. */
  void expect(EventLoop loop, String action) {
    if (timer == null) {
      timer =
          loop.schedule(
              () ->
                  onStall.accept(
                      "the router did not " + action + " for " + limit.toSeconds() + " s"),
              limit.toNanos(),
              TimeUnit.NANOSECONDS);
    }
  }

  void progress() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }
}
