package org.pathproof.agent.state;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Remembers a pause across restarts: the file is there while enforcement is paused. */
public final class PauseFile {
  private static final String CONTENT =
      "pathproof pause, format 1. Enforcement is paused while this file exists.\n";

  private final Path file;

  public PauseFile(Path stateDir) {
    file = stateDir.resolve("paused");
  }

  public boolean isSet() {
    return Files.exists(file);
  }

  public void set(boolean paused) throws IOException {
    if (paused) {
      Files.writeString(file, CONTENT);
    } else {
      Files.deleteIfExists(file);
    }
  }
}
