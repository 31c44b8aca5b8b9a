package org.pathproof.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.JournalConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;

/** The one thread that writes. Whatever fails, it keeps the batch and tries again. */
final class JournalWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JournalWriter.class);
  private static final long COMMIT_MILLIS = 100;
  private static final long HEARTBEAT_MILLIS = 5_000;
  private static final long RETRY_MILLIS = 1_000;
  private static final long STOP_MILLIS = 10_000;

  private record Acknowledgement(
      List<Long> incidents, @Nullable String note, CompletableFuture<List<Long>> unknown) {}

  private final JournalConfig config;
  private final Backlog backlog;
  private final LongSupplier clock;
  private final long startedAt;
  private final CompletableFuture<Resumption> resumption;
  private final Queue<Acknowledgement> acknowledgements = new ConcurrentLinkedQueue<>();
  private final List<Runnable> afterLoss = new CopyOnWriteArrayList<>();
  private final Thread thread = new Thread(this::run, "journal");
  private @Nullable JournalFile file;
  private List<Change> batch = List.of();
  private List<Resumption.Open> resumed = List.of();
  private boolean settled;
  private long heartbeatAt;
  private long droppedBefore;
  private long droppedAndMadeUp;
  private boolean reopened;
  private volatile boolean closed;
  private volatile @Nullable String failure;
  private volatile @Nullable Path damaged;
  private volatile long bytes;

  JournalWriter(
      JournalConfig config,
      Backlog backlog,
      LongSupplier clock,
      CompletableFuture<Resumption> resumption) {
    this.config = config;
    this.backlog = backlog;
    this.clock = clock;
    this.resumption = resumption;
    startedAt = clock.getAsLong();
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  void afterLoss(Runnable recordAgain) {
    afterLoss.add(recordAgain);
  }

  void hurry() {
    if (failure == null) {
      LockSupport.unpark(thread);
    }
  }

  CompletableFuture<List<Long>> acknowledge(List<Long> incidents, @Nullable String note) {
    Acknowledgement request = new Acknowledgement(incidents, note, new CompletableFuture<>());
    acknowledgements.add(request);
    hurry();
    return request.unknown();
  }

  private void run() {
    try (PathCodec codec = new PathCodec()) {
      for (boolean last = false; !last; ) {
        last = closed && backlog.size() == 0;
        long pause;
        try {
          pause = turn(codec, last) || closed ? 0 : COMMIT_MILLIS;
        } catch (IOException | SQLException | RuntimeException e) {
          last = closed;
          pause = setAsideIfDamaged(e) ? 0 : failed(e);
        }
        measure();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(last ? 0 : pause));
      }
    } finally {
      closeFile();
    }
  }

  /** Returns whether there is more to do at once. */
  private boolean turn(PathCodec codec, boolean last) throws IOException, SQLException {
    JournalFile open = open(codec);
    long now = clock.getAsLong();
    // Pruning comes first, as it may be what makes room for the batch.
    boolean pruning = !closed && open.pruner.step(now);
    // Their incidents are in the backlog by now, if not written already.
    int requests = batch.isEmpty() ? acknowledgements.size() : 0;
    if (batch.isEmpty()) {
      batch = backlog.take();
    }
    if (!batch.isEmpty() || now >= heartbeatAt || last || failure != null) {
      try {
        open.recorder.write(batch, clock.getAsLong(), last);
      } catch (SQLException e) {
        if (!closed && Database.is(e, SQLiteErrorCode.SQLITE_FULL) && open.pruner.makeRoom(now)) {
          return true;
        }
        throw e;
      }
      batch = List.of();
      heartbeatAt = now + HEARTBEAT_MILLIS;
      recovered();
    }
    makeUpForLoss();
    for (; requests > 0; requests--) {
      Acknowledgement request = acknowledgements.element();
      request
          .unknown()
          .complete(open.recorder.acknowledge(request.incidents(), request.note(), now));
      acknowledgements.remove();
    }
    return pruning || backlog.size() >= Backlog.BATCH;
  }

  /** Only once the gap has its end, since a snapshot from within it would confirm nothing. */
  private void makeUpForLoss() {
    long dropped = backlog.dropped();
    if ((reopened || dropped > droppedAndMadeUp) && !backlog.isLosing()) {
      reopened = false;
      droppedAndMadeUp = dropped;
      afterLoss.forEach(Runnable::run);
    }
  }

  private JournalFile open(PathCodec codec) throws IOException, SQLException {
    if (file != null && file.isGone()) {
      LOG.warn("the journal {} was removed or replaced; opening it again", config.file());
      closeFile();
    }
    reopened |= file == null && settled;
    JournalFile open = file != null ? file : JournalFile.open(config, codec, startedAt);
    file = open;
    if (!resumption.isDone()) {
      Resumption found = Resumption.read(open.database);
      resumed = resumption.complete(found) ? found.incidents() : List.of();
    }
    if (!settled) {
      open.closeIncidentsExcept(resumed);
      resumed = List.of();
      settled = true;
    }
    return open;
  }

  /** Only once, so that a disk which damages every file is not filled with them. */
  private boolean setAsideIfDamaged(Exception cause) {
    if (damaged != null
        || !Database.is(cause, SQLiteErrorCode.SQLITE_CORRUPT, SQLiteErrorCode.SQLITE_NOTADB)) {
      return false;
    }
    closeFile();
    try {
      damaged = JournalFile.setAside(config.file(), clock.getAsLong());
      LOG.error("ALARM: {}", damageAlarm(damaged));
      return true;
    } catch (IOException e) {
      cause.addSuppressed(e);
      return false;
    }
  }

  private long failed(Exception cause) {
    String reason = Database.reason(cause);
    boolean first = failure == null;
    if (first) {
      droppedBefore = backlog.dropped();
    }
    boolean full = Database.is(cause, SQLiteErrorCode.SQLITE_FULL);
    String remedy =
        full
            ? "Free some space, or raise journal.max-size"
            : "Mend the disk, or move the file away to begin a new one";
    backlog.setFailure("the journal could not be written: " + reason);
    failure =
        "the journal "
            + config.file()
            + " cannot be written: "
            + reason
            + ". Validation and notifications go on. "
            + remedy;
    if (first) {
      LOG.error("ALARM: {}", failure, cause instanceof RuntimeException ? cause : null);
    }
    resumption.complete(Journal.unknownPast(clock));
    for (Acknowledgement request; (request = acknowledgements.poll()) != null; ) {
      request.unknown().completeExceptionally(new IOException(failure));
    }
    if (!full && !Database.is(cause, SQLiteErrorCode.SQLITE_BUSY)) {
      closeFile();
    }
    return RETRY_MILLIS;
  }

  private void recovered() {
    if (failure != null) {
      failure = null;
      backlog.setFailure(null);
      LOG.info(
          "the journal is being written again; {} changes were lost",
          backlog.dropped() - droppedBefore);
    }
  }

  private void measure() {
    bytes =
        config.file().toFile().length() + Database.beside(config.file(), "-wal").toFile().length();
    Path aside = damaged;
    if (aside != null && !Files.exists(aside)) {
      damaged = null;
    }
  }

  private void closeFile() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (SQLException e) {
      LOG.debug("the journal did not close cleanly", e);
    }
    file = null;
  }

  private static String damageAlarm(Path aside) {
    return "the journal was damaged, and a new one was begun. The old one is "
        + aside
        + "; move it away to end this alarm";
  }

  List<String> alarms() {
    Path aside = damaged;
    return Stream.of(failure, aside == null ? null : damageAlarm(aside))
        .filter(Objects::nonNull)
        .toList();
  }

  boolean isFailing() {
    return failure != null;
  }

  long bytes() {
    return bytes;
  }

  /** Writes what is waiting first. */
  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
