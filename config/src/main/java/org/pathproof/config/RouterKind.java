package org.pathproof.config;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Trait;

/** What the settings need to know of a router's software. */
public interface RouterKind {
  /** Any router that speaks BMP and RTR by the book. It has no driver. */
  RouterKind OTHER =
      new RouterKind() {
        @Override
        public String title() {
          return "other";
        }

        @Override
        public Set<Trait> traits(@Nullable RouterVersion version) {
          return Set.of(Trait.RTR_OVER_TLS, Trait.USES_ROUTER_KEYS);
        }
      };

  /** As its makers write it. */
  String title();

  /** An unknown version counts as the oldest. */
  Set<Trait> traits(@Nullable RouterVersion version);

  /** The value of {@code kind}. */
  default String label() {
    return title().toLowerCase(Locale.ROOT);
  }

  static <K extends RouterKind> Function<String, K> among(List<K> kinds) {
    return Values.choice(kinds, RouterKind::label);
  }
}
