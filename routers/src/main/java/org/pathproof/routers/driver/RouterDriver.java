package org.pathproof.routers.driver;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterKind;
import org.pathproof.config.RouterVersion;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Trait;

/** All that the agent knows of one kind of router. */
public interface RouterDriver extends RouterKind {
  Terms terms();

  /** Whether the agent treats two versions alike, and writes the same for them. */
  boolean areAlike(RouterVersion one, RouterVersion other);

  /** What a router's description in BMP says, if it is recognised as this kind. */
  default Optional<Reported> recognize(String description) {
    return Optional.empty();
  }

  /** {@code version} is null if it is unreadable. */
  record Reported(@Nullable RouterVersion version, Set<Trait> traits) {}

  /**
   * What {@code router-config} prints. With the router's {@code setup}, it also mends what would
   * treat a copy otherwise than its path.
   */
  String configuration(Config config, RouterConfig router, @Nullable RouterSetup setup);

  /** What {@code router-config --exports} prints. */
  String exportSessions(Config config, RouterConfig router);

  /** What that configuration leaves out, and the operator probably wants. */
  List<String> hints(Config config, RouterConfig router);

  /** Empty if the text is not in this router's language. */
  Optional<RouterSetup> readFile(Path file, String text);

  /** Throws if no such router runs on this host. Null if its version is unreadable. */
  @Nullable RouterVersion runningVersion() throws IOException;

  /** Asks this host's router for a text that changes whenever its configuration does. */
  String configurationStamp() throws IOException;

  /** Asks the router of this host, through commands that change nothing. */
  RouterSetup readRunning(List<IpAddress> hostAddresses) throws IOException;

  /** Reports it, and returns true, if the agent could not use this program of the router's. */
  default boolean deniesAccess(Path program, Config config, Findings found) {
    return false;
  }
}
