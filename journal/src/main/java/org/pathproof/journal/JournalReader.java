package org.pathproof.journal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;

/**
 * Answers questions about a journal, each from one consistent view of it. The methods block.
 *
 * @param liveUntil a time at which the latest run is known to be recording, or 0
 */
public record JournalReader(Path file, long liveUntil) {
  private interface Reading<T> {
    @Nullable T from(Database database) throws SQLException;
  }

  public ObjectNode incidents(IncidentFilter filter, int limit) throws IOException {
    return requireNonNull(read(database -> new IncidentReader(database).list(filter, limit)));
  }

  /**
   * An incident, and those of its alerts whose id is above {@code after}. Null if it is unknown.
   */
  public @Nullable ObjectNode alerts(long incident, long after, int limit) throws IOException {
    return read(database -> new IncidentReader(database).alerts(incident, after, limit));
  }

  /** The most specific prefix with a record that contains an address. */
  public @Nullable Prefix longestMatch(IpAddress address, @Nullable String router)
      throws IOException {
    return read(database -> HistoryReader.longestMatch(database, address, router));
  }

  /** Null if the prefix has no record. */
  public @Nullable ObjectNode at(Prefix prefix, @Nullable String router, long time)
      throws IOException {
    return read(database -> new HistoryReader(database, liveUntil, prefix, router).at(time));
  }

  /** The latest snapshots within a time, oldest first. Null if the prefix has no record. */
  public @Nullable ObjectNode timeline(
      Prefix prefix, @Nullable String router, long since, long until, int limit)
      throws IOException {
    return read(
        database ->
            new HistoryReader(database, liveUntil, prefix, router).timeline(since, until, limit));
  }

  private <T> @Nullable T read(Reading<T> reading) throws IOException {
    String problem = "cannot read the journal " + Text.printable(file.toString()) + ": ";
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new IOException(problem + "there is no such file, or no permission to read it");
    }
    try (Database database = Database.forReading(file)) {
      database.script("BEGIN");
      Schema.check(database);
      return reading.from(database);
    } catch (IOException | SQLException e) {
      throw new IOException(problem + Database.reason(e), e);
    }
  }
}
