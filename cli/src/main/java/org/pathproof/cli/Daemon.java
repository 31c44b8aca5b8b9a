package org.pathproof.cli;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a service running until the process is told to stop. */
final class Daemon {
  private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

  interface Service {
    void start() throws IOException;

    void reload() throws IOException;

    void stop();
  }

  private Daemon() {}

  /**
   * Ends only if the service fails. A stop by signal is an orderly end, and so exits with 0. SIGHUP
   * adds to {@code reloads}.
   */
  static int runUntilSignal(Service service, Semaphore reloads)
      throws IOException, InterruptedException {
    // The handlers come first, so that a signal during the start is not fatal.

    onHangup(reloads::release);
    CompletableFuture<Void> started = new CompletableFuture<>();
    AtomicBoolean failed = new AtomicBoolean();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  started.join();
                  if (!failed.get()) {
                    stop(service);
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

  private static void stop(Service service) {
    service.stop();
    LOG.info("stopped");
    Runtime.getRuntime().halt(0);
  }
}
