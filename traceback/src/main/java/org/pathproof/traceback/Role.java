package org.pathproof.traceback;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.Capture;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.Tap;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.IpPacket;
import org.pathproof.traceback.wire.MalformedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread of one role. A failure is reported and tried again; it never reaches the caller. */
final class Role implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Role.class);
  private static final int POLL_MILLIS = 100;
  private static final Duration RETRY = Duration.ofSeconds(5);
  private static final Duration STOP = Duration.ofSeconds(5);

  interface Opener {
    Handler open() throws ErrnoException;
  }

  private final String name;
  private final Ruleset rules;
  private final Opener opener;
  private final Thread thread;
  private final Map<Fate, Long> counts = new ConcurrentHashMap<>();
  private volatile boolean closed;
  private volatile boolean running;
  private volatile @Nullable String lastError;
  private volatile @Nullable String problem;

  Role(String name, Ruleset rules, Opener opener) {
    this.name = name;
    this.rules = rules;
    this.opener = opener;
    thread = new Thread(this::run, "traceback-" + name);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  private void run() {
    while (!closed) {
      try (Handler handler = opener.open();
          Tap tap = rules.install()) {
        problem = null;
        running = true;
        while (!closed) {
          tap.read(POLL_MILLIS)
              .forEach(capture -> counts.merge(handle(handler, capture), 1L, Long::sum));
        }
      } catch (ErrnoException e) {
        fail(
            e.getMessage()
                + (e.isDenied()
                    ? "; give the agent CAP_NET_ADMIN and CAP_NET_RAW, or if it has them, choose a"
                        + " traceback.log-group that no other program uses"
                    : "; it needs Linux 5.13 or later, with the modules nf_tables,"
                        + " nft_limit, nft_log and nfnetlink_log"));
      } catch (RuntimeException | LinkageError e) {
        fail(e + "; if JNA cannot load, point -Djna.tmpdir at a folder that allows execution");
      }
    }
  }

  private Fate handle(Handler handler, Capture capture) {
    try {
      return handler.handle(IpPacket.parse(capture.packet().toArray()), capture, Instant.now());
    } catch (MalformedException e) {
      lastError = "dropped a packet: " + e.getMessage();
      return Fate.MALFORMED;
    } catch (ErrnoException e) {
      lastError = e.getMessage();
      return Fate.FAILED;
    } catch (RuntimeException e) {
      lastError = e.toString();
      return Fate.FAILED;
    }
  }

  private void fail(String why) {
    String text = "the traceback " + name + " is not running: " + why;
    if (!text.equals(problem)) {
      LOG.warn("{}", text);
    }
    running = false;
    problem = text;
    LockSupport.parkNanos(RETRY.toNanos());
  }

  RoleStatus status() {
    return new RoleStatus(name, running, Map.copyOf(counts), lastError, problem);
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    try {
      thread.join(STOP.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
