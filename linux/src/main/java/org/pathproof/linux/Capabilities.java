package org.pathproof.linux;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The Linux capabilities of the calling thread. */
public final class Capabilities {

  public static final int NET_ADMIN = 12;
  public static final int NET_RAW = 13;

  private static final int PR_CAP_AMBIENT = 47;
  private static final int PR_CAP_AMBIENT_CLEAR_ALL = 4;

  private Capabilities() {}

  public static boolean has(int capability) throws IOException {
    return (set("CapEff") >>> capability & 1) != 0;
  }

  /**
   * Keeps what systemd's AmbientCapabilities granted from passing to programs such as rsync and
   * vtysh. It holds for this thread and those that it starts afterwards.
   */
  public static void keepFromChildren() throws IOException {
    if (set("CapAmb") != 0) {
      Libc.check(
          Libc.prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_CLEAR_ALL, 0, 0, 0),
          "clear the ambient capabilities");
    }
  }

  private static long set(String name) throws IOException {
    for (String line : Files.readAllLines(Path.of("/proc/thread-self/status"), ISO_8859_1)) {
      if (line.startsWith(name + ":")) {
        return Long.parseUnsignedLong(line.substring(name.length() + 1).strip(), 16);
      }
    }
    return 0;
  }
}
