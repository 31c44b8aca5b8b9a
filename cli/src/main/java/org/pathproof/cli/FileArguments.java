package org.pathproof.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.pathproof.config.ConfigException;
import org.pathproof.rpki.vrp.Watched;
import org.pathproof.rpki.vrp.WatchedFile;

/** Tells a bad file on the command line, which is bad usage, from other failures. */
final class FileArguments {
  private FileArguments() {}

  /**
   * Throws a {@link ConfigException} if the failure is about one of the files, and else returns it.
   * An error about a PEM file or a TAL starts with that file's name.
   */
  static IOException blame(IOException failure, Path... files) {
    String message = String.valueOf(failure.getMessage());
    if (Stream.of(files).anyMatch(file -> message.startsWith(file + ": "))) {
      throw new ConfigException(message);
    }
    return failure;
  }

  static <T> T read(Path file, Watched.Parser<T> parser) {
    try {
      return requireNonNull(new WatchedFile<>(file, parser).readIfChanged());
    } catch (IOException e) {
      throw new ConfigException(file + ": " + e.getMessage());
    }
  }
}
