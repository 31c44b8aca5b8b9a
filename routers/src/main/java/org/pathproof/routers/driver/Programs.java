package org.pathproof.routers.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.pathproof.model.Text;

/** Finds and runs the programs of this host. */
public final class Programs {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** Where systemd has a service look. */
  private static final String SYSTEM_PATH =
      "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

  private Programs() {}

  public static Optional<Path> find(String name) {
    return Arrays.stream(
            (System.getenv().getOrDefault("PATH", "") + ":" + SYSTEM_PATH).split(":", -1))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder).resolve(name))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /** What a program prints. It must succeed. */
  public static String output(String name, String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(
        0, find(name).orElseThrow(() -> new IOException(name + " is not installed")).toString());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    process.getOutputStream().close();
    CompletableFuture<Process> ended =
        process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    CompletableFuture<Boolean> killed =
        ended.handle((done, late) -> late != null && process.toHandle().destroyForcibly());
    try (InputStream in = process.getInputStream()) {
      String output = new String(in.readAllBytes(), UTF_8);
      if (killed.join()) {
        throw new IOException(name + " did not end within " + PATIENCE.toSeconds() + " s");
      }
      if (process.exitValue() != 0) {
        throw new IOException(name + ": " + lastLine(output));
      }
      return output;
    }
  }

  public static String lastLine(String output) {
    return Text.quoted(output.strip().lines().reduce("", (earlier, later) -> later));
  }
}
