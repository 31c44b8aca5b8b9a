package org.pathproof.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import java.util.List;
import org.pathproof.config.JournalConfig;

/** The journal while it is open for writing, with this run entered in it. */
final class JournalFile implements AutoCloseable {
  private static final long KEPT_LOG_BYTES = 8 << 20;

  final Database database;
  final Recorder recorder;
  final Pruner pruner;
  private final Path path;
  private final Object identity;
  private final long run;

  private JournalFile(Database database, JournalConfig config, PathCodec codec, long startedAt)
      throws IOException, SQLException {
    this.database = database;
    path = config.file();
    Schema.prepare(database);
    identity = identity(path);
    // NORMAL survives the end of the process. A power cut loses the last commits, but no more.
    database.script("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
    database.script("PRAGMA journal_size_limit = " + KEPT_LOG_BYTES);
    database.script(
        "PRAGMA max_page_count = " + config.maxBytes() / database.number("PRAGMA page_size"));
    database.update(
        "INSERT INTO runs (started_at, seen_at) SELECT ?1, ?1 WHERE NOT EXISTS (SELECT 1 FROM runs"
            + " WHERE started_at = ?1)",
        startedAt);
    run = database.number("SELECT id FROM runs WHERE started_at = ?", startedAt);
    recorder = new Recorder(database, codec, run);
    pruner = new Pruner(database, config, run);
  }

  static JournalFile open(JournalConfig config, PathCodec codec, long startedAt)
      throws IOException, SQLException {
    Files.createDirectories(config.file().toAbsolutePath().resolveSibling(""));
    Database database = Database.forWriting(config.file());
    try {
      return new JournalFile(database, config, codec, startedAt);
    } catch (IOException | SQLException | RuntimeException e) {
      database.close();
      throw e;
    }
  }

  private static Object identity(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }

  /** Whether it has been removed or replaced, so that nobody could read what is written. */
  boolean isGone() throws IOException {
    return !Files.exists(path) || !identity.equals(identity(path));
  }

  /** Closes the incidents of earlier runs, apart from those that this one has taken up. */
  void closeIncidentsExcept(List<Resumption.Open> resumed) throws SQLException {
    database.transaction(
        () -> {
          for (Resumption.Open open : resumed) {
            database.update(
                "UPDATE incidents SET run = ?, active_alerts = 0 WHERE id = ?",
                run,
                open.state().incident().id());
          }
          database.update(
              """
              UPDATE incidents SET active_alerts = 0,
                closed_at = coalesce((SELECT seen_at FROM runs WHERE id = run), changed_at)
              WHERE closed_at IS NULL AND run != ?\
              """,
              run);
        });
  }

  /** Renames a journal that is not open, and returns its new name. */
  static Path setAside(Path path, long now) throws IOException {
    Path aside = Database.beside(path, ".damaged-" + now);
    for (String suffix : List.of("-wal", "-shm", "")) {
      if (Files.exists(Database.beside(path, suffix))) {
        Files.move(Database.beside(path, suffix), Database.beside(aside, suffix));
      }
    }
    return aside;
  }

  @Override
  public void close() throws SQLException {
    database.close();
  }
}
