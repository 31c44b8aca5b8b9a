package org.pathproof.routers;

import java.io.IOException;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.AgentClock;
import org.pathproof.policy.steer.CopyCheck;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.routers.driver.RouterSetup;

/**
 * Reads the configuration of this host's router as it changes, for what would treat a copy
 * otherwise than its path.
 */
public final class SetupWatch implements AutoCloseable {
  private static final long IDLE_MILLIS = 100;
  private static final long LEAST_PAUSE_MILLIS = 1_000;
  private static final long MOST_PAUSE_MILLIS = 30_000;

  /**
   * A long configuration is asked for less often, so that this takes at most a twentieth of the
   * router's time.
   */
  private static final int PAUSE_PER_READING = 20;

  private final Supplier<RouterConfig> router;
  private final BooleanSupplier sessionIsUp;
  private final Consumer<CopyCheck> listener;
  private final Thread thread;
  private @Nullable String stamp;
  private @Nullable CopyCheck last;

  public SetupWatch(
      Supplier<RouterConfig> router, BooleanSupplier sessionIsUp, Consumer<CopyCheck> listener) {
    this.router = router;
    this.sessionIsUp = sessionIsUp;
    this.listener = listener;
    thread = new Thread(this::watch, "setup-" + router.get().name());
    thread.setDaemon(true);
  }

  /** What holds before the configuration has been read. */
  public static CopyCheck first(RouterConfig router) {
    if (!(router.kind() instanceof RouterDriver)) {
      return CopyCheck.unchecked("its kind is 'other', whose configuration cannot be read");
    }
    return router.isLocal()
        ? CopyCheck.NOT_YET_READ
        : CopyCheck.unchecked(
            "it is on another host; check a copy of its configuration with 'pathproof doctor --from"
                + " FILE'");
  }

  public void start() {
    thread.start();
  }

  private void watch() {
    try {
      while (true) {
        RouterConfig config = router.get();
        if (config.takesCopies()
            && sessionIsUp.getAsBoolean()
            && config.kind() instanceof RouterDriver driver
            && config.isLocal()) {
          long start = AgentClock.now();
          long asked = read(config, driver) - start;
          pause(
              Math.max(LEAST_PAUSE_MILLIS, Math.min(MOST_PAUSE_MILLIS, PAUSE_PER_READING * asked)));
        } else {
          // A router that comes back may have another configuration.
          stamp = null;
          report(first(config));
          Thread.sleep(config.takesCopies() && config.isLocal() ? IDLE_MILLIS : LEAST_PAUSE_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void pause(long millis) throws InterruptedException {
    long end = AgentClock.now() + millis;
    while (AgentClock.now() < end && sessionIsUp.getAsBoolean()) {
      Thread.sleep(IDLE_MILLIS);
    }
  }

  /** Returns when the router had said whether anything has changed. */
  private long read(RouterConfig config, RouterDriver driver) {
    long answeredAt = AgentClock.now();
    try {
      String current = driver.configurationStamp();
      answeredAt = AgentClock.now();
      if (!current.equals(stamp)) {
        RouterSetup setup = driver.readRunning(List.of());
        report(
            setup.asn() == config.asn()
                ? setup.dialect().checkCopies(config)
                : CopyCheck.unchecked(
                    setup.origin() + " is AS" + setup.asn() + ", and so another router"));
        stamp = current;
      }
    } catch (IOException | ConfigException e) {
      stamp = null;
      // What was found stands until it is seen to be gone.
      if (last == null || last.hazard() == null || last.equals(CopyCheck.NOT_YET_READ)) {
        report(
            CopyCheck.unchecked(
                "its configuration cannot be read ("
                    + e.getMessage()
                    + "); "
                    + driver.terms().access()));
      }
    }
    return answeredAt;
  }

  private void report(CopyCheck check) {
    if (!check.equals(last)) {
      last = check;
      listener.accept(check);
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
