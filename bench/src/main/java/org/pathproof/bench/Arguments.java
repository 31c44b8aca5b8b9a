package org.pathproof.bench;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Refuses a bad argument before a benchmark has spent minutes on it. */
final class Arguments {
  private Arguments() {}

  static int count(String text) {
    if (!text.matches("[1-9][0-9]{0,8}")) {
      throw new TypeConversionException("'" + text + "' is not a number of 1 or more");
    }
    return Integer.parseInt(text);
  }

  static Path input(String text) {
    if (!Files.isRegularFile(Path.of(text))) {
      throw new TypeConversionException("there is no file " + text);
    }
    return Path.of(text);
  }

  /** A file that is written at the end. */
  static final class Output implements ITypeConverter<Path> {
    @Override
    public Path convert(String text) {
      Path file = Path.of(text).toAbsolutePath();
      // A node has temporary folders of its own, and writes no output.
      if (!SealedBench.isInside()
          && (Files.isDirectory(file) || !Files.isDirectory(requireNonNull(file.getParent())))) {
        throw new TypeConversionException(text + " is not a file in a folder that exists");
      }
      return file;
    }
  }
}
