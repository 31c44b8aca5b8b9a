package org.pathproof.lab.demo;

import java.io.PrintStream;
import java.time.Duration;
import org.pathproof.lab.LabException;
import org.pathproof.lab.Node;

/** Prints the story, and the real output of each command in it. */
final class Narrator {
  private final PrintStream out;
  private final boolean onTerminal = Boolean.getBoolean("pathproof.terminal");
  private final long startedAt = System.nanoTime();

  Narrator(PrintStream out) {
    this.out = out;
  }

  void step(String text) {
    String line =
        String.format(
            "[%2d s] %s", Duration.ofNanos(System.nanoTime() - startedAt).toSeconds(), text);
    out.println("\n" + (onTerminal ? "\u001b[1m" + line + "\u001b[0m" : line));
  }

  /** Runs a command whose output must contain {@code expected}. */
  void show(Node node, String command, String expected) {
    String output = node.attempt(command).output();
    out.println("\n  " + node.name() + "# " + command);
    output.lines().filter(line -> !line.isBlank()).forEach(line -> out.println("  " + line));
    if (!output.contains(expected)) {
      throw new LabException("the output above should have said '" + expected + "'");
    }
  }
}
