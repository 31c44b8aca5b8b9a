package org.pathproof.routers.driver;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Collects the findings about one router, or about none. */
public record Findings(List<Finding> all, @Nullable String router) {
  private static final int MOST_NAMED = 8;

  public Findings about(String name) {
    return new Findings(all, name);
  }

  public void ok(String check, String detail) {
    add(Finding.Level.OK, check, detail, null);
  }

  public void note(String check, String detail, String remedy) {
    add(Finding.Level.NOTE, check, detail, remedy);
  }

  public void warn(String check, String detail, String remedy) {
    add(Finding.Level.WARNING, check, detail, remedy);
  }

  public void fail(String check, String detail, String remedy) {
    add(Finding.Level.FAILURE, check, detail, remedy);
  }

  public void add(Finding.Level level, String check, String detail, @Nullable String remedy) {
    all.add(new Finding(level, check, router, detail, remedy));
  }

  /** The first few of what may be hundreds of names. */
  public static String some(Collection<String> names) {
    return names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
  }
}
