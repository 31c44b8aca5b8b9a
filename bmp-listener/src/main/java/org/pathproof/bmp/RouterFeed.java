package org.pathproof.bmp;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.Text;
import org.pathproof.net.LogBudget;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One router's events on their way to its sink, across connections. All but {@link #adopt}, {@link
 * #stats} and {@link #stop} runs on the router's event loop.
 */
final class RouterFeed implements MessageReader.Output {
  private static final Logger LOG = LoggerFactory.getLogger(RouterFeed.class);

  private final BmpRouter router;
  private final EventLoop loop;
  private final LogBudget connectionLog = new LogBudget(LOG::info);
  private final LogBudget failureLog = new LogBudget(LOG::warn);
  private final LogBudget messageLog = new LogBudget(LOG::warn);

  private List<RouteEvent> batch = new ArrayList<>();
  private int batchWeight;
  private @Nullable Connection current;
  private @Nullable Connection newcomer;
  private boolean paused;
  private boolean stopped;

  private long connections;
  private long messages;
  private long badMessages;
  private @Nullable String lastError;
  private volatile BmpStats stats = new BmpStats(0, 0, 0, null);

  RouterFeed(BmpRouter router, EventLoop loop) {
    this.router = router;
    this.loop = loop;
  }

  BmpStats stats() {
    return stats;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed registration closes the channel.
  void adopt(Channel channel) {
    channel.config().setAutoRead(false);
    channel.pipeline().addLast(new Connection(channel, this, new MessageReader(router, this)));
    loop.register(channel);
  }

  void stop() {
    if (!loop.isShuttingDown()) {
      loop.submit(
              () -> {
                stopped = true;
                endCurrent("the agent is stopping");
                if (newcomer != null) {
                  newcomer.end("the agent is stopping");
                }
              })
          .awaitUninterruptibly();
    }
  }

  /** Whether the router has a connection already. Only the latest newcomer waits to replace it. */
  boolean putOnTrial(Connection connection) {
    if (newcomer != null) {
      newcomer.end("a third one came");
    }
    newcomer = current == null ? null : connection;
    return newcomer != null;
  }

  void failedTrial(String reason) {
    newcomer = null;
    failureLog.write(about("a second connection was closed, and the first stays: " + reason));
  }

  /** Makes this the router's connection, in place of any other. False once stopped. */
  boolean opened(Connection connection) {
    if (stopped) {
      return false;
    }
    newcomer = null;
    endCurrent("replaced by a new connection");
    current = connection;
    connections++;
    connectionLog.write(about("connected"));
    emit(new RouteEvent.Connected());
    flush();
    return true;
  }

  private void endCurrent(String reason) {
    if (current != null) {
      current.end(reason);
    }
  }

  void closed(String reason, boolean failed) {
    current = null;
    if (failed) {
      lastError = reason;
    }
    (failed ? failureLog : connectionLog).write(about("connection closed: " + reason));
    emit(new RouteEvent.Disconnected(reason));
    flush();
  }

  boolean paused() {
    return paused;
  }

  void countMessage() {
    messages++;
  }

  void countBadMessage() {
    badMessages++;
  }

  @Override
  public void emit(RouteEvent event) {
    batch.add(event);
    batchWeight += event.weight();
  }

  @Override
  public void badMessage(String problem) {
    countBadMessage();
    advise(problem);
  }

  @Override
  public void advise(String problem) {
    lastError = problem;
    messageLog.write(about(problem));
  }

  @Override
  public void retract(String problem) {
    if (problem.equals(lastError)) {
      lastError = null;
    }
  }

  void flushIfFull() {
    if (batchWeight >= Limits.BATCH_EVENTS) {
      flush();
    }
  }

  void flush() {
    stats = new BmpStats(connections, messages, badMessages, lastError);
    if (!batch.isEmpty()) {
      List<RouteEvent> events = batch;
      batch = new ArrayList<>(events.size());
      batchWeight = 0;
      paused |= !router.sink().offer(events, this::resume);
    }
  }

  private void resume() {
    try {
      loop.execute(
          () -> {
            paused = false;
            if (current != null) {
              current.drain();
            }
          });
    } catch (RejectedExecutionException e) {
      LOG.debug("the event loop has stopped, so there is nothing to resume", e);
    }
  }

  private String about(String text) {
    return "BMP from " + Text.printable(router.name()) + ": " + text;
  }
}
