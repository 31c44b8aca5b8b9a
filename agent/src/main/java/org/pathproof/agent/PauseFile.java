package org.pathproof.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Remembers a pause across restarts: the file is there while enforcement is paused. */
final class PauseFile {
  private static final String CONTENT =
      "pathproof pause, format 1. Enforcement is paused while this file exists.\n";

  private final Path file;

  PauseFile(Path stateDir) {
    file = stateDir.resolve("paused");
  }

  boolean isSet() {
    return Files.exists(file);
  }

  void set(boolean paused) throws IOException {
    if (paused) {
      Files.writeString(file, CONTENT);
    } else {
      Files.deleteIfExists(file);
    }
  }
}
