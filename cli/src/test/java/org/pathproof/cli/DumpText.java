package org.pathproof.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes the text of {@code bgpdump -m}. The first AS of a path is the collector's peer. */
final class DumpText {
  private final StringBuilder lines = new StringBuilder();

  DumpText announce(long second, String peer, String prefix, String path) {
    lines.append(
        String.join(
            "|",
            "BGP4MP",
            String.valueOf(second),
            "A",
            peer,
            path.split(" ", 2)[0],
            prefix,
            path,
            "IGP",
            peer,
            "0|0||NAG||\n"));
    return this;
  }

  DumpText withdraw(long second, String peer, long peerAs, String prefix) {
    lines.append(
        String.join(
            "|",
            "BGP4MP",
            String.valueOf(second),
            "W",
            peer,
            String.valueOf(peerAs),
            prefix + "\n"));
    return this;
  }

  Path write(Path file) throws IOException {
    return Files.writeString(file, lines);
  }
}
