package org.pathproof.agent.runtime;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;
import org.pathproof.model.VrpDelta;
import org.pathproof.policy.feed.PathKeys;
import org.pathproof.rtr.RtrCache;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has a backup tell BIRD to read its feed while the primary does not serve that router. BIRD keeps
 * a lost cache's records until they expire, and a filter cannot see that the connection is down.
 */
final class PrimaryWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PrimaryWatch.class);
  private static final long INTERVAL_MILLIS = 500;
  private static final int TIMEOUT_MILLIS = 1_000;
  private static final int FAILURES_TO_TAKE_OVER = 3;

  private final String router;
  private final URI ready;
  private final RtrCache cache;
  private final ScheduledExecutorService thread;
  private int failures;
  private volatile @Nullable String takenOver;

  PrimaryWatch(String router, URI primary, RtrCache cache) {
    this.router = router;
    this.ready = primary.resolve("/ready?feed=" + router);
    this.cache = cache;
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
    failures = fault == null ? 0 : Math.min(failures + 1, FAILURES_TO_TAKE_OVER);
    boolean takeOver = failures == FAILURES_TO_TAKE_OVER;
    if (takeOver != (takenOver != null)) {
      LOG.warn(
          takeOver ? "{}: this backup takes over from the primary" : "{}: the primary is back",
          router);
    }
    takenOver =
        takeOver ? "this backup has taken over, since the primary at " + ready + " " + fault : null;
    // Said each time, since a feed that is loaded whole lacks these records.
    var unused =
        cache.update(
            takeOver
                ? new VrpDelta(PathKeys.everywhere(PathKeys.TAKEOVER), List.of())
                : new VrpDelta(List.of(), PathKeys.everywhere(PathKeys.TAKEOVER)));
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

  /** Why this backup is in charge; null while the primary is. */
  @Nullable String takenOver() {
    return takenOver;
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
