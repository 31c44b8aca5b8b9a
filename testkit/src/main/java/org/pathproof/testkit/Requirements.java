package org.pathproof.testkit;

import com.sun.security.auth.module.UnixSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/**
 * Skips a test that cannot run here, with the reason. It fails instead if {@code bin/test} should
 * have provided what is missing, and always in CI.
 */
public final class Requirements {
  private static final boolean IN_CI = Boolean.parseBoolean(System.getenv("CI"));

  private Requirements() {}

  /** The test makes network namespaces. */
  public static void root() {
    require(new UnixSystem().getUid() == 0, "needs root, to make network namespaces");
  }

  /** Finds a program on the PATH or in the system folders. */
  public static Path program(String name) {
    String folders = System.getenv().getOrDefault("PATH", "") + ":/usr/sbin:/sbin:/usr/lib/frr";
    Optional<Path> found =
        Arrays.stream(folders.split(":", -1))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    // bin/test names the programs that it could not install.
    boolean lacking =
        List.of(System.getProperty("pathproof.lacking", "").split(",", -1)).contains(name);
    requireInCi(
        found.isPresent() || !lacking,
        "needs the program " + name + ", for which this system has no package");
    require(found.isPresent(), "needs the program " + name);
    return found.orElseThrow();
  }

  /** Something that {@code bin/test} provides. */
  public static void require(boolean met, String reason) {
    if (!met && "required".equals(System.getProperty("pathproof.labs"))) {
      throw new AssertionError(reason);
    }
    requireInCi(met, reason + "; bin/test runs it");
  }

  private static void requireInCi(boolean met, String reason) {
    if (!met && IN_CI) {
      throw new AssertionError(reason);
    }
    Assumptions.assumeTrue(met, reason);
  }

  /** A file or folder of the real data, which is not part of the project and may be absent. */
  public static Path data(String name) {
    Path path =
        Path.of(System.getProperty("pathproof.data", "../../shared/data"), name).normalize();
    requireInCi(Files.exists(path), "needs the outside data " + path);
    return path;
  }

  /** The root of the checkout. */
  public static Path projectRoot() {
    return Path.of(System.getProperty("pathproof.root", "..")).toAbsolutePath().normalize();
  }
}
