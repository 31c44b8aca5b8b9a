package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.pathproof.linux.Systemd;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a service running until the process is told to stop. */
final class Daemon {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(20);
  private static final Duration LOG_PATIENCE = Duration.ofSeconds(1);
  private static final Duration WATCHDOG_INTERVAL = Duration.ofSeconds(1);

  interface Service {
    void start() throws IOException;

    void reload() throws IOException;

    void stop();

    /** While it is, the service manager is not told that all is well. */
    default boolean isStuck() {
      return false;
    }
  }

  private Daemon() {}

  /**
   * Ends only if the service fails. A stop by signal is an orderly end, and so exits with 0. SIGHUP
   * adds to {@code reloads}.
   */
  static int runUntilSignal(Service service, Semaphore reloads)
      throws IOException, InterruptedException {
    PrintStream errors = System.err;
    LogQueue log = new LogQueue(errors);
    log.start();
    System.setErr(new PrintStream(log, true, UTF_8));
    feedWatchdog(service);
    // The handlers come first, so that a signal during the start is not fatal.

    onHangup(reloads::release);
    CompletableFuture<Void> started = new CompletableFuture<>();
    AtomicBoolean failed = new AtomicBoolean();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  if (!failed.get()) {
                    stop(service, started, failed, log);
                  }
                },
                "stop"));
    try {
      service.start();
      started.complete(null);
      while (true) {
        reloads.acquire();
        reloads.drainPermits();
        service.reload();
      }
    } finally {
      failed.set(true);
      started.complete(null);
      log.drain(LOG_PATIENCE);
      System.setErr(errors);
    }
  }

  private static void feedWatchdog(Service service) {
    String socket = System.getenv("NOTIFY_SOCKET");
    if (socket != null && System.getenv("WATCHDOG_USEC") != null) {
      var unused =
          Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("systemd", true))
              .scheduleWithFixedDelay(
                  () -> {
                    try {
                      if (!service.isStuck()) {
                        Systemd.feedWatchdog(socket);
                      }
                    } catch (IOException e) {
                      LOG.debug("{}", e.getMessage());
                    }
                  },
                  0,
                  WATCHDOG_INTERVAL.toMillis(),
                  TimeUnit.MILLISECONDS);
    }
  }

  /**
   * By reflection, since the compiler's warning about {@code sun.misc.Signal} cannot be turned off.
   */
  private static void onHangup(Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object earlier =
          signal
              .getMethod("handle", signal, handler)
              .invoke(
                  null,
                  signal.getConstructor(String.class).newInstance("HUP"),
                  MethodHandleProxies.asInterfaceInstance(
                      handler, MethodHandles.dropArguments(run, 0, signal)));
      if (handler.getField("SIG_IGN").get(null).equals(earlier)) {
        LOG.warn(
            "this process was started with SIGHUP ignored, as by nohup, so that signal will not"
                + " reload it");
      }
    } catch (ReflectiveOperationException e) {
      LOG.warn(
          "this Java cannot catch SIGHUP, which will therefore end the process: {}", e.toString());
    }
  }

  /** The end of the process ends every lease, so it comes even if the service cannot stop. */
  private static void stop(
      Service service, CompletableFuture<Void> started, AtomicBoolean failed, LogQueue log) {
    boolean orderly =
        started
            .thenRunAsync(service::stop, task -> new Thread(task, "stopping").start())
            .orTimeout(STOP_PATIENCE.toSeconds(), TimeUnit.SECONDS)
            .handle((done, late) -> late == null)
            .join();
    if (failed.get()) {
      return;
    }
    LOG.info(orderly ? "stopped" : "stopped without waiting any longer for a part that is stuck");
    log.drain(LOG_PATIENCE);
    Runtime.getRuntime().halt(orderly ? 0 : 1);
  }
}
