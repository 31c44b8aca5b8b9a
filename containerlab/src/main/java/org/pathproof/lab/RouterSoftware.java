package org.pathproof.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the lab's checking router runs. The older two are this machine's packages, and have those
 * versions on Debian 12. The newer two are Debian 13's, from a root folder.
 */
public enum RouterSoftware {
  FRR_8("frr", "/usr/lib/frr/bgpd"),
  FRR_10("frr10", "/usr/lib/frr/bgpd"),
  BIRD_2("bird", "/usr/sbin/bird"),
  BIRD_3("bird3", "/usr/sbin/bird");

  private static final Path DEBIAN_13 = Path.of("/var/cache/pathproof/debian-13");
  private static final Pattern VERSION = Pattern.compile("version v?(\\d+(\\.\\d+){1,2})");

  private final String label;
  private final String program;

  RouterSoftware(String label, String program) {
    this.label = label;
    this.program = program;
  }

  /** Its name on a command line. */
  @Override
  public String toString() {
    return label;
  }

  public boolean isBird() {
    return this == BIRD_2 || this == BIRD_3;
  }

  private boolean isFromDebian13() {
    return this == FRR_10 || this == BIRD_3;
  }

  Path rootFolder() {
    return isFromDebian13() ? DEBIAN_13 : Path.of("/");
  }

  public boolean isInstalled() {
    return Files.exists(Path.of(rootFolder().toString(), program));
  }

  /** Installs it if it is missing, saying so first. Every lab needs this machine's FRR anyway. */
  public void install() {
    if (this == FRR_8 || isInstalled()) {
      return;
    }
    String installer = Checkout.file("bin/lib/install-routers").toString();
    try {
      Process process =
          new ProcessBuilder(installer, isFromDebian13() ? "debian13" : "bird").inheritIO().start();
      if (process.waitFor() != 0) {
        throw new LabException("the router '" + this + "' was not installed");
      }
    } catch (IOException | InterruptedException e) {
      throw new LabException("cannot run " + installer + ": " + e.getMessage(), e);
    }
  }

  /** Fits the lab's agent configuration, which is written for FRR 8.4.4, to what the node has. */
  void configureAgent(Node edge) {
    String version = version(edge);
    String config = edge.run("cat " + Network.AGENT_CONFIG);
    String more = "";
    if (isBird()) {
      config = config.replace("kind: frr", "kind: bird").replace(", steer: true", "");
      more = "\n    input: bgp";
    } else if (needsRefresh(version)) {
      more = "\n    refresh: [vtysh, -c, \"clear bgp {neighbor} soft in\"]";
    }
    edge.write(
        Network.AGENT_CONFIG,
        config.replace("version: \"8.4.4\"", "version: \"" + version + "\"" + more));
  }

  /** From 9.1 on, FRR does not run its policy again when the feed changes. */
  private static boolean needsRefresh(String version) {
    int[] numbers = Arrays.stream(version.split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
    return Arrays.compare(numbers, new int[] {9, 1}) >= 0;
  }

  private String version(Node edge) {
    String output = edge.run(program + " --version");
    Matcher version = VERSION.matcher(output);
    if (!version.find()) {
      throw new LabException(program + " names no version: " + output);
    }
    return version.group(1);
  }
}
