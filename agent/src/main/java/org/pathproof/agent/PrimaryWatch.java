package org.pathproof.agent;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks a backup's primary again and again whether it serves the router, and tells the policy. */
final class PrimaryWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PrimaryWatch.class);
  private static final long INTERVAL_MILLIS = 500;
  private static final int TIMEOUT_MILLIS = 1_000;

  private final String router;
  private final URI ready;
  private final PolicyLoop loop;
  private final ScheduledExecutorService thread;
  private boolean takenOver;

  PrimaryWatch(String router, URI primary, PolicyLoop loop) {
    this.router = router;
    this.ready = primary.resolve("/ready?feed=" + router);
    this.loop = loop;
    thread =
        Executors.newSingleThreadScheduledExecutor(
            new DefaultThreadFactory("watch-" + router, true));
  }

  void start() {
    var unused =
        thread.scheduleWithFixedDelay(this::look, 0, INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void look() {
    String fault = ask();
    boolean inCharge =
        loop.call(
                policy ->
                    policy.primaryAsked(
                        fault == null ? null : "the primary at " + ready + " " + fault))
            .join();
    if (inCharge != takenOver) {
      LOG.warn(
          inCharge ? "{}: this backup takes over from the primary" : "{}: the primary is back",
          router);
    }
    takenOver = inCharge;
  }

  /** Returns what is wrong, or null. */
  private @Nullable String ask() {
    try {
      HttpURLConnection call =
          (HttpURLConnection) ready.toURL().openConnection(java.net.Proxy.NO_PROXY);
      call.setConnectTimeout(TIMEOUT_MILLIS);
      call.setReadTimeout(TIMEOUT_MILLIS);
      call.setInstanceFollowRedirects(false);
      try {
        int status = call.getResponseCode();
        return status == HttpURLConnection.HTTP_OK ? null : "answers with status " + status;
      } finally {
        call.disconnect();
      }
    } catch (IOException e) {
      return "does not answer (" + Text.printable(String.valueOf(e.getMessage())) + ")";
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
