package org.pathproof.routers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;

/** Runs a program of the operator's, without a shell and for a limited time. */
final class ExternalCommand {
  private static final int OUTPUT_KEPT = 300;
  private static final long OUTPUT_WAIT_MILLIS = 200;

  private ExternalCommand() {}

  /** Returns what went wrong, or null. */
  static @Nullable String run(List<String> words, Duration timeout) throws InterruptedException {
    Process process;
    try {
      process =
          new ProcessBuilder(words)
              .redirectErrorStream(true)
              .redirectInput(new File("/dev/null"))
              .start();
    } catch (IOException e) {
      return "could not start: " + Text.printable(String.valueOf(e.getMessage()));
    }
    AtomicReference<String> output = new AtomicReference<>("");
    Thread reader = new Thread(() -> drain(process, output), "command-output");
    reader.setDaemon(true);
    reader.start();
    try {
      if (!process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
        return "did not end within " + timeout.toMillis() / 1000.0 + " s, and was killed";
      }
      reader.join(OUTPUT_WAIT_MILLIS);
      return process.exitValue() == 0
          ? null
          : "failed with exit code " + process.exitValue() + output.get();
    } finally {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private static void drain(Process process, AtomicReference<String> output) {
    try (InputStream in = process.getInputStream()) {
      String start = new String(in.readNBytes(OUTPUT_KEPT), UTF_8).strip();
      output.set(start.isEmpty() ? "" : ": " + Text.printable(start.replace('\n', ' ')));
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      output.set(": its output broke off");
    }
  }
}
