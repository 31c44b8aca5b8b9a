package org.pathproof.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the Dockerfile puts into a node, made here from the checkout and this machine's packages.
 */
final class Image {
  private static final Path JAVA_HOME = Path.of(System.getProperty("java.home"));

  /** Made once, because it takes two starts of Java. */
  private static @Nullable String certificates;

  private static boolean triedArchive;

  private Image() {}

  /** By path in the node: what to add to a root folder. */
  static Map<String, Path> mounts(Path rootFolder) throws IOException {
    Map<String, Path> mounts = new LinkedHashMap<>();
    mounts.put("/opt/pathproof/bin/pathproof", Checkout.file("bin/pathproof"));

    mounts.put("/usr/local/sbin", Checkout.file("containerlab/image/bin"));
    mounts.put(Checkout.file("").toString(), Checkout.file(""));
    mounts.put(JAVA_HOME.toString(), JAVA_HOME);
    if (rootFolder.getParent() != null) {
      javaSettings().forEach(file -> mounts.put(file.toString(), file));
    }
    return mounts;
  }

  /** Links, not mounts, so that the checkout's class-data archive fits in the node too. */
  static void linkBuild(Node node) {
    makeArchive();
    node.run(
        "ln -s '%1$s' /opt/pathproof/lib && ln -s '%1$s' /opt/pathproof/cache"
            .formatted(Checkout.file("cli/target")));
  }

  /** Without one, commands only start more slowly. */
  private static synchronized void makeArchive() {
    if (!triedArchive) {
      triedArchive = true;
      Shell.attempt(List.of(Checkout.file("bin/pathproof").toString(), "make-class-archive"), "");
    }
  }

  /** A packaged JDK links to its settings in /etc, which another root folder lacks. */
  private static List<Path> javaSettings() throws IOException {
    List<Path> folders = new ArrayList<>();
    try (Stream<Path> files = Files.walk(JAVA_HOME)) {
      for (Path link : files.filter(Files::isSymbolicLink).filter(Files::exists).toList()) {
        Path target = link.resolveSibling(Files.readSymbolicLink(link)).normalize();
        if (target.startsWith("/etc")) {
          folders.add(Path.of("/etc").resolve(target.getName(1)));
        }
      }
    }
    return folders.stream().distinct().toList();
  }

  /** Gives all nodes the same CA and certificate. */
  static synchronized void addCertificates(List<Node> nodes) {
    if (certificates == null) {
      certificates =
          nodes
              .get(0)
              .run("make-certificates /run/pki >/dev/null && tar -C /run -cz pki | base64 -w0");
    }
    for (Node node : nodes) {
      node.run("echo " + certificates + " | base64 -d | tar -C /etc/pathproof -xz");
    }
  }
}
