package org.pathproof.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/** One connection, for one thread. */
final class Database implements AutoCloseable {
  private static final int BUSY_MILLIS = 2_000;

  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  interface Work {
    void run() throws SQLException;
  }

  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  private Database(Path file, String options, SQLiteConfig config)
      throws IOException, SQLException {
    NativeLibrary.load(file.toAbsolutePath().resolveSibling(""));
    config.setOpenMode(SQLiteOpenMode.OPEN_URI);
    config.setBusyTimeout(BUSY_MILLIS);
    config.setGetGeneratedKeys(false);
    connection = config.createConnection("jdbc:sqlite:" + file.toUri() + options);
  }

  static Database forWriting(Path file) throws IOException, SQLException {
    return new Database(file, "", new SQLiteConfig());
  }

  static Database forReading(Path file) throws IOException, SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    // Without a log nobody is writing, and the file can be read where no other can be made.
    return new Database(
        file, Files.exists(beside(file.toRealPath(), "-wal")) ? "" : "?immutable=1", config);
  }

  static Path beside(Path file, String suffix) {
    return file.resolveSibling(file.getFileName() + suffix);
  }

  static boolean is(Exception failure, SQLiteErrorCode... codes) {
    return failure instanceof SQLException sql
        && Stream.of(codes).anyMatch(code -> code.code == (sql.getErrorCode() & 0xff));
  }

  /** SQLite's own words, without the driver's. */
  static String reason(Exception failure) {
    String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    return Text.printable(message.replaceFirst("(?s)^\\[SQLITE_\\w+] .*?\\((.*)\\)$", "$1"));
  }

  static @Nullable Long optionalLong(ResultSet row, String column) throws SQLException {
    long value = row.getLong(column);
    return row.wasNull() ? null : value;
  }

  /** As many parameter marks as there are values. */
  static String marks(Collection<?> values) {
    return String.join(", ", Collections.nCopies(values.size(), "?"));
  }

  /** For statements that take no parameters. */
  void script(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    }
  }

  int update(String sql, @Nullable Object... parameters) throws SQLException {
    return bind(sql, parameters).executeUpdate();
  }

  <T> List<T> list(RowReader<T> reader, String sql, @Nullable Object... parameters)
      throws SQLException {
    List<T> items = new ArrayList<>();
    try (ResultSet rows = bind(sql, parameters).executeQuery()) {
      while (rows.next()) {
        items.add(reader.read(rows));
      }
    }
    return items;
  }

  <T> @Nullable T first(RowReader<T> reader, String sql, @Nullable Object... parameters)
      throws SQLException {
    try (ResultSet rows = bind(sql, parameters).executeQuery()) {
      return rows.next() ? reader.read(rows) : null;
    }
  }

  /** Zero where there is no row or no value. */
  long number(String sql, @Nullable Object... parameters) throws SQLException {
    return Objects.requireNonNullElse(first(row -> row.getLong(1), sql, parameters), 0L);
  }

  void transaction(Work work) throws SQLException {
    try {
      script("BEGIN IMMEDIATE");
      work.run();
      script("COMMIT");
    } catch (SQLException | RuntimeException e) {
      try {
        // The driver may have ended the statement that failed.
        for (PreparedStatement statement : statements.values()) {
          statement.close();
        }
        statements.clear();
        script("ROLLBACK");
      } catch (SQLException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    }
  }

  private PreparedStatement bind(String sql, @Nullable Object[] parameters) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < parameters.length; i++) {
      Object value = parameters[i];
      statement.setObject(i + 1, value instanceof Prefix prefix ? PrefixKey.of(prefix) : value);
    }
    return statement;
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
