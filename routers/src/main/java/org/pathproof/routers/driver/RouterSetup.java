package org.pathproof.routers.driver;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterVersion;
import org.pathproof.config.TextFile;
import org.pathproof.model.IpAddress;
import org.pathproof.policy.steer.CopyCheck;

/**
 * What a router's configuration says of its default BGP instance.
 *
 * @param origin where this was read, for messages
 * @param ownAddresses the router's addresses, those on {@code lo} first
 * @param caches its RPKI caches, as {@code HOST:PORT}
 * @param notes what could not be understood
 */
public record RouterSetup(
    String origin,
    @Nullable RouterVersion version,
    @Nullable String hostname,
    long asn,
    List<IpAddress> ownAddresses,
    List<Session> sessions,
    List<String> caches,
    List<String> notes,
    Dialect dialect) {
  private static final int LIMIT_MEGABYTES = 256;

  /** What only one kind of router has. */
  public interface Dialect {
    RouterDriver driver();

    /** Whether this router would treat a copy from the agent as it does the path itself. */
    CopyCheck checkCopies(RouterConfig router);

    /**
     * The checks of {@code doctor} that are this kind's own. {@code apply} is the remedy for what
     * the generated configuration would mend.
     */
    void check(Config config, RouterConfig router, RouterSetup setup, String apply, Findings found);
  }

  /** Reads a file of a router's configuration. */
  public static String textOf(Path file) {
    return TextFile.read(file, LIMIT_MEGABYTES);
  }

  public RouterDriver driver() {
    return dialect.driver();
  }
}
