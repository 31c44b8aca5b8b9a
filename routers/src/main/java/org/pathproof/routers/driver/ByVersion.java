package org.pathproof.routers.driver;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.RouterVersion;

/**
 * A table of what holds for which versions of a router. An unknown version counts as the oldest.
 */
public final class ByVersion<T> {
  private record Row<T>(T value, @Nullable RouterVersion first, @Nullable RouterVersion end) {
    boolean holdsFor(@Nullable RouterVersion version) {
      return (first == null || (version != null && version.compareTo(first) >= 0))
          && (end == null || version == null || version.compareTo(end) < 0);
    }
  }

  private final List<Row<T>> rows = new ArrayList<>();

  public ByVersion<T> always(T value) {
    return add(new Row<>(value, null, null));
  }

  public ByVersion<T> from(String first, T value) {
    return add(new Row<>(value, RouterVersion.parse(first), null));
  }

  public ByVersion<T> before(String end, T value) {
    return add(new Row<>(value, null, RouterVersion.parse(end)));
  }

  /** From {@code first}, to before {@code end}. */
  public ByVersion<T> between(String first, String end, T value) {
    return add(new Row<>(value, RouterVersion.parse(first), RouterVersion.parse(end)));
  }

  private ByVersion<T> add(Row<T> row) {
    rows.add(row);
    return this;
  }

  public Set<T> of(@Nullable RouterVersion version) {
    return rows.stream()
        .filter(row -> row.holdsFor(version))
        .map(Row::value)
        .collect(Collectors.toUnmodifiableSet());
  }
}
