package org.pathproof.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the Dockerfile puts into a node, made here from the checkout and this machine's packages.
 */
final class Image {
  private final Map<String, Path> mounts = new LinkedHashMap<>();

  Image() {
    mounts.put("/opt/pathproof/bin/pathproof", Checkout.file("bin/pathproof"));
    mounts.put("/opt/pathproof/lib", Checkout.file("agent/target"));
    mounts.put(Checkout.file("").toString(), Checkout.file(""));
    Path javaHome = Path.of(System.getProperty("java.home"));
    mounts.put(javaHome.toString(), javaHome);
    list(Checkout.file("containerlab/image/bin"))
        .forEach(script -> mounts.put("/usr/local/bin/" + script.getFileName(), script));
  }

  private static List<Path> list(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Map<String, Path> mounts() {
    return mounts;
  }

  /** Gives all nodes the same new CA and certificate. */
  static void addCertificates(List<Node> nodes) {
    String archive =
        nodes
            .get(0)
            .run(
                "make-certificates /etc/pathproof/pki >/dev/null && tar -C /etc/pathproof -c pki |"
                    + " gzip | base64 -w0");
    nodes.stream()
        .skip(1)
        .forEach(node -> node.run("echo " + archive + " | base64 -d | tar -C /etc/pathproof -xz"));
  }
}
