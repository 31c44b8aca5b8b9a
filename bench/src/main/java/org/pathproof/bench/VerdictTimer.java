package org.pathproof.bench;

import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.model.Vrp;

/**
 * Plays a router that announces one flagged route at a time, and times each until its record is in
 * the feed.
 */
final class VerdictTimer implements AutoCloseable {
  private static final Duration PAUSE = Duration.ofMillis(10);
  private static final long ORIGIN = 2000;

  /** Beyond the prefixes and neighbours that a benchmark loads beforehand. */
  private static final int FIRST_PREFIX = 900_000;

  private static final int NEIGHBOR = SealedBench.NEXT_HOPS - 1;

  private final Socket bmp;
  private final FeedClient feed;
  private int announced;

  VerdictTimer(Socket bmp) throws IOException {
    this.bmp = bmp;
    Socket rtr = AgentProgram.connect(1, AgentProgram.RTR_PORT);
    rtr.setSoTimeout(300_000);
    feed = new FeedClient(rtr);
    feed.readUpdate((record, isNew) -> {});
  }

  /** Times at least so many routes, and goes on until the work has ended. */
  String time(int routes, CompletableFuture<?> work) throws IOException {
    List<Double> millis = new ArrayList<>();
    while (millis.size() < routes || !work.isDone()) {
      millis.add(1000 * timeOne());
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    work.join();
    double first = millis.get(0);
    Collections.sort(millis);
    return String.format(
        Locale.ROOT,
        "median %.2f ms, 99th percentile %.1f ms, longest %.0f ms, first %.0f ms, of %,d",
        millis.get(millis.size() / 2),
        millis.get(millis.size() * 99 / 100),
        millis.get(millis.size() - 1),
        first,
        millis.size());
  }

  private double timeOne() throws IOException {
    Prefix prefix = SealedBench.answering(FIRST_PREFIX + announced++);
    byte[] announcement =
        SealedBench.flagged(
            SealedBench.neighbor(NEIGHBOR), prefix, View.PRE, RealTable.asn(NEIGHBOR), ORIGIN);
    Vrp valid = Vrp.exact(prefix, ORIGIN);
    AtomicBoolean seen = new AtomicBoolean();
    Stopwatch watch = new Stopwatch();
    bmp.getOutputStream().write(announcement);
    while (!seen.get()) {
      feed.readUpdate((record, isNew) -> seen.compareAndSet(false, isNew && record.equals(valid)));
    }
    return watch.seconds();
  }

  @Override
  public void close() throws IOException {
    feed.close();
  }
}
