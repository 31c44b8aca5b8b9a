package org.pathproof.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.pathproof.checks.CheckSettings;
import org.pathproof.checks.learning.LearningSettings;

/**
 * The control-plane checks and their learning.
 *
 * @param settings without the locations, which can take long to read
 * @param periodWithBaseline how long the live feed is believed after baseline files
 */
public record ChecksConfig(
    CheckSettings settings,
    List<Path> locations,
    LearningSettings learning,
    List<Path> baseline,
    Duration periodWithBaseline) {
  public static final ChecksConfig DEFAULTS =
      new ChecksConfig(
          CheckSettings.DEFAULTS, List.of(), LearningSettings.DEFAULTS, List.of(), Duration.ZERO);

  /** Reads a configuration file for its checks alone, so it needs no routers. */
  public static ChecksConfig load(Path file) {
    Setting root = YamlReader.read(file).withKeys(ConfigLoader.SECTIONS.toArray(String[]::new));
    return ChecksLoader.load(root.get("checks"), root.get("learning"));
  }

  /** With the files that a command line adds. */
  public ChecksConfig plus(List<Path> moreBaseline, List<Path> moreLocations) {
    return new ChecksConfig(
        settings,
        Stream.concat(locations.stream(), moreLocations.stream()).toList(),
        learning,
        Stream.concat(baseline.stream(), moreBaseline.stream()).toList(),
        periodWithBaseline);
  }
}
