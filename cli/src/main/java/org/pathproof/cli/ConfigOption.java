package org.pathproof.cli;

import java.nio.file.Path;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigLoader;
import org.pathproof.routers.Drivers;
import picocli.CommandLine.Option;

/** The option that names the configuration file. */
final class ConfigOption {
  @Option(
      names = {"-c", "--config"},
      defaultValue = "/etc/pathproof/pathproof.yaml",
      paramLabel = "FILE",
      description = "The configuration file (default: ${DEFAULT-VALUE}).")
  Path file;

  Config load() {
    return ConfigLoader.load(file, Drivers.ALL);
  }
}
