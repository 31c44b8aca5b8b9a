package org.pathproof.rtr;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;
import org.pathproof.net.LogBudget;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The state behind an {@link RtrCache}. All but {@link #status} runs on its event loop. */
final class Publisher {
  private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);

  private final String name;
  private final EventLoop loop;
  private final RtrSettings settings;
  private final int sessionSeed;
  private final Duration stall;
  private final History history;
  private final PendingChanges pending = new PendingChanges();
  private final Receipts receipts = new Receipts();
  private final List<Session> sessions = new ArrayList<>();
  private final LogBudget connectionLog = new LogBudget(LOG::info);
  private final LogBudget failureLog = new LogBudget(LOG::warn);

  private RecordSet records = new RecordSet(VrpSet.EMPTY);
  private Others others = Others.NONE;
  private boolean ready;
  private boolean betweenSteps;
  private @Nullable String lastError;
  private long othersDigest;
  private final @Nullable RtrPosition earlier;
  private volatile @Nullable RtrPosition position;
  private volatile RtrCache.SyncListener listener = resumed -> {};
  private volatile RtrStatus status;

  Publisher(
      String name,
      EventLoop loop,
      RtrSettings settings,
      Serial first,
      int sessionSeed,
      @Nullable RtrPosition earlier,
      Duration stall) {
    this.earlier = earlier;
    this.name = Text.printable(name);
    this.loop = loop;
    this.settings = settings;
    this.sessionSeed = sessionSeed;
    this.stall = stall;
    this.history = new History(first, Limits.HISTORY_SERIALS, Limits.HISTORY_RECORDS);
    this.status = new RtrStatus(false, first.wire(), 0, 0, List.of(), null);
  }

  RtrStatus status() {
    return status;
  }

  @Nullable RtrPosition position() {
    return position;
  }

  void setListener(RtrCache.SyncListener replacement) {
    listener = replacement;
  }

  void settled(boolean resumed) {
    listener.settled(resumed);
  }

  RtrSettings settings() {
    return settings;
  }

  Duration stall() {
    return stall;
  }

  boolean ready() {
    return ready;
  }

  Serial serial() {
    return history.serial();
  }

  /** Differs for each version, as RFC 8210, section 5.1, asks. */
  int sessionId(int version) {
    return (sessionSeed + version) & 0xffff;
  }

  Response everything(int version) {
    return new Response(
        version, this, Payload.of(version, records.snapshot(), List.of(), Others.NONE, others));
  }

  /** Null if that serial is outside the history. */
  @Nullable Response since(int version, long wireSerial) {
    VrpDelta delta = history.since(wireSerial);
    if (delta == null) {
      return null;
    }
    Others before = history.othersAt(wireSerial, others);
    return new Response(
        version, this, Payload.of(version, delta.announced(), delta.withdrawn(), before, others));
  }

  void setOthers(Others target) {
    if (target.equals(others)) {
      return;
    }
    if (ready) {
      history.replaced(others);
    }
    others = target;
    othersDigest = target.digest();
    notifySessions();
    changed();
  }

  void load(VrpSet target) {
    pending.takeAll();
    if (ready) {
      VrpDelta delta = records.differenceTo(target);
      if (!delta.isEmpty()) {
        history.add(delta);
      }
    }
    records = new RecordSet(target);
    if (!ready && earlier != null && earlier.digest() == records.digest() + othersDigest) {
      history.alias(earlier.serial());
    }
    ready = true;
    notifySessions();
    changed();
  }

  void update(VrpDelta delta, CompletableFuture<Void> delivered) {
    pending.add(delta, records, receipts.open(delivered));
    step();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The timer is never cancelled.
  private void step() {
    if (ready && !pending.isEmpty()) {
      if (settings.step() == 0 || sessions.isEmpty()) {
        publish(pending.takeAll());
      } else if (!betweenSteps) {
        betweenSteps = true;
        publish(pending.take(settings.step()));
        loop.schedule(this::endPause, settings.stepInterval().toNanos(), TimeUnit.NANOSECONDS);
      }
    }
    changed();
  }

  private void endPause() {
    betweenSteps = false;
    step();
  }

  private void publish(VrpDelta delta) {
    records.apply(delta);
    history.add(delta);
    notifySessions();
  }

  private void notifySessions() {
    // A failed write can end a session, which changes the list.
    List.copyOf(sessions).forEach(Session::notifyIfDue);
  }

  /** False if the router has too many connections already. */
  boolean opened(Session session) {
    if (sessions.size() == Limits.CONNECTIONS_PER_ROUTER) {
      failed(
          session, "the router already has " + sessions.size() + " connections, the most allowed");
      return false;
    }
    sessions.add(session);
    note(session, "connected");
    changed();
    return true;
  }

  void closed(Session session) {
    if (sessions.remove(session)) {
      step();
    }
  }

  void note(Session session, String text) {
    connectionLog.write("RTR to " + name + " at " + session.address() + ": " + text);
  }

  void failed(Session session, String problem) {
    lastError = problem;
    failureLog.write(
        "RTR to " + name + " at " + session.address() + ": connection closed: " + problem);
    changed();
  }

  /** Brings the status up to date, and then completes the updates that have arrived. */
  void changed() {
    List<RtrClient> clients = new ArrayList<>();
    Serial sentToAll = serial();
    for (Session session : sessions) {
      clients.add(session.describe());
      Serial synced = session.syncedSerial();
      if (synced != null && synced.isBefore(sentToAll)) {
        sentToAll = synced;
      }
    }
    status =
        new RtrStatus(ready, serial().wire(), records.size(), pending.size(), clients, lastError);
    if (ready) {
      position = new RtrPosition(sessionId(0), serial().wire(), records.digest() + othersDigest);
      receipts.advance(serial(), sentToAll);
    }
  }
}
