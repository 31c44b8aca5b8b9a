package org.pathproof.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the lab's checking router runs: this machine's package, with that version on Debian 12, or
 * that of a later Debian, from a root folder.
 */
public enum RouterSoftware {
  FRR_8("frr", Origin.THIS_MACHINE, "/usr/lib/frr/bgpd"),
  FRR_10("frr10", Origin.DEBIAN_13, "/usr/lib/frr/bgpd"),
  FRR_TESTING("frr-testing", Origin.DEBIAN_TESTING, "/usr/lib/frr/bgpd"),
  BIRD_2("bird", Origin.THIS_MACHINE, "/usr/sbin/bird"),
  BIRD_2_TESTING("bird2-testing", Origin.DEBIAN_TESTING, "/opt/bird2/usr/sbin/bird"),
  BIRD_3("bird3", Origin.DEBIAN_13, "/usr/sbin/bird"),
  BIRD_3_TESTING("bird3-testing", Origin.DEBIAN_TESTING, "/usr/sbin/bird");

  private static final Pattern VERSION = Pattern.compile("version v?(\\d+(\\.\\d+){1,2})");

  private enum Origin {
    THIS_MACHINE("bird", "/"),
    DEBIAN_13("debian-13", "/var/cache/pathproof/debian-13"),
    DEBIAN_TESTING("debian-testing", "/var/cache/pathproof/debian-testing");

    /** What to ask {@code install-routers} for. Every lab has this machine's FRR anyway. */
    final String installedAs;

    final String rootFolder;

    Origin(String installedAs, String rootFolder) {
      this.installedAs = installedAs;
      this.rootFolder = rootFolder;
    }
  }

  private final String label;
  private final Origin origin;
  private final String program;

  RouterSoftware(String label, Origin origin, String program) {
    this.label = label;
    this.origin = origin;
    this.program = program;
  }

  /** Its name on a command line. */
  @Override
  public String toString() {
    return label;
  }

  public boolean isBird() {
    return program.endsWith("/bird");
  }

  Path rootFolder() {
    return Path.of(origin.rootFolder);
  }

  public boolean isInstalled() {
    return Files.exists(Path.of(origin.rootFolder, program));
  }

  /** Installs it if it is missing, saying so first. */
  public void install() {
    if (this == FRR_8 || isInstalled()) {
      return;
    }
    String installer = Checkout.file("bin/lib/install-routers").toString();
    try {
      if (new ProcessBuilder(installer, origin.installedAs).inheritIO().start().waitFor() != 0) {
        throw new LabException("the router '" + this + "' was not installed");
      }
    } catch (IOException | InterruptedException e) {
      throw new LabException("cannot run " + installer + ": " + e.getMessage(), e);
    }
  }

  /** Puts a router that is only unpacked in the place of the one that is installed. */
  void select(Node edge) {
    if (program.startsWith("/opt/")) {
      edge.run("cp " + program + "* /usr/sbin/");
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
