package org.pathproof.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a program to its end. */
public final class Shell {
  private static final Duration LIMIT = Duration.ofMinutes(5);

  /** Standard output and error, together. */
  public record Result(int exitCode, String output) {
    public boolean succeeded() {
      return exitCode == 0;
    }
  }

  private Shell() {}

  public static Result attempt(List<String> command, String input) {
    try {
      // A file, because a daemon that inherits a pipe would keep it open.
      Path output = Files.createTempFile("pathproof-lab", ".out");
      output.toFile().deleteOnExit();
      try {
        Process process =
            new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try (OutputStream in = process.getOutputStream()) {
          in.write(input.getBytes(UTF_8));
        }
        if (!process.waitFor(LIMIT.toSeconds(), TimeUnit.SECONDS)) {
          process.destroyForcibly();
          throw new LabException("did not end: " + command + "\n" + Files.readString(output));
        }
        return new Result(process.exitValue(), new String(Files.readAllBytes(output), UTF_8));
      } finally {
        Files.delete(output);
      }
    } catch (IOException | InterruptedException e) {
      throw new LabException("cannot run " + command + ": " + e.getMessage(), e);
    }
  }

  public static String run(String... command) {
    return outputOf(attempt(List.of(command), ""), String.join(" ", command));
  }

  static String outputOf(Result result, String what) {
    if (!result.succeeded()) {
      throw new LabException(
          what + " failed with exit code " + result.exitCode() + ":\n" + result.output());
    }
    return result.output();
  }
}
