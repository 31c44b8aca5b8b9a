package org.pathproof.rpki.vrp;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Something that is read again only when it has changed. */
public interface Watched<T> {
  /** Reads a whole stream. */
  interface Parser<T> {
    T read(InputStream in) throws IOException;
  }

  /** Returns null if it is still what the last call to succeed returned. */
  @Nullable T readIfChanged() throws IOException;

  /** When what was last read was written. Null if that is not known. */
  @Nullable Instant modifiedAt();
}
