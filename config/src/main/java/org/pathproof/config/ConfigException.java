package org.pathproof.config;

import java.nio.file.Path;

/** A fault in a file that the operator wrote. The message is complete as it is. */
public final class ConfigException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ConfigException(String message) {
    super(message);
  }

  ConfigException(Path file, int line, String problem) {
    this(file + ":" + line + ": " + problem);
  }
}
