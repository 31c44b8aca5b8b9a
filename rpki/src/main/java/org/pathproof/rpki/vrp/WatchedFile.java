package org.pathproof.rpki.vrp;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file, told apart from its earlier self by its inode, size and time. */
public final class WatchedFile<T> implements Watched<T> {
  private final Path file;
  private final Parser<T> parser;
  private List<Object> lastRead = List.of();
  private @Nullable IOException lastFault;
  private @Nullable Instant modifiedAt;

  public WatchedFile(Path file, Parser<T> parser) {
    this.file = file;
    this.parser = parser;
  }

  @Override
  public @Nullable T readIfChanged() throws IOException {
    try {
      List<Object> version = version();
      if (!version.equals(lastRead)) {
        return read(version);
      }
    } catch (NoSuchFileException e) {
      throw new IOException("no such file", e);
    } catch (AccessDeniedException e) {
      throw new IOException("no permission to read it", e);
    }
    if (lastFault != null) {
      throw lastFault;
    }
    return null;
  }

  private T read(List<Object> version) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      lastRead = version;
      try {
        T content = parser.read(in);
        Instant written = Files.getLastModifiedTime(file).toInstant();
        // A CSV file that ends at a line's end looks whole.
        if (!version.equals(version())) {
          throw new IOException(
              "it changed while it was read; write a new file, and rename it into place");
        }
        lastFault = null;
        modifiedAt = written;
        return content;
      } catch (IOException e) {
        lastFault = e;
        throw e;
      }
    }
  }

  private List<Object> version() throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    return List.of(
        String.valueOf(attributes.fileKey()), attributes.size(), attributes.lastModifiedTime());
  }

  @Override
  public @Nullable Instant modifiedAt() {
    return modifiedAt;
  }

  @Override
  public String toString() {
    return file.toString();
  }
}
