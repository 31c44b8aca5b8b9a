package org.pathproof.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.pathproof.lab.LabException;

/** A program under measurement, and what the kernel says that it uses. */
class Program implements AutoCloseable {
  private static final double TICKS_PER_SECOND = 100;

  private final Process process;
  private final Path log;

  Program(String... command) throws IOException {
    log = Files.createTempFile("program", ".log");
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  long pid() {
    return process.pid();
  }

  String output() {
    return read(log);
  }

  /** Looks often, since the end of the wait is usually what is being timed. */
  void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(10);
    while (!condition.getAsBoolean()) {
      if (!process.isAlive() || System.nanoTime() - deadline > 0) {
        String output = output();
        throw new LabException(
            "this did not happen: "
                + what
                + "\n"
                + output.substring(Math.max(0, output.length() - 2000)));
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
    }
  }

  double residentMegabytes() {
    return status("VmRSS") * 1024 / 1e6;
  }

  double peakMegabytes() {
    return status("VmHWM") * 1024 / 1e6;
  }

  long threads() {
    return status("Threads");
  }

  long descriptors() {
    return requireNonNull(proc("fd").toFile().list()).length;
  }

  double cpuSeconds() {
    return seconds(read(proc("stat")));
  }

  /** By name, of the threads that have used a twentieth of a second. */
  Map<String, Double> threadSeconds() {
    Map<String, Double> byName = new TreeMap<>();
    for (String thread : requireNonNull(proc("task").toFile().list())) {
      String stat = read(proc("task/" + thread + "/stat"));
      byName.merge(
          stat.substring(stat.indexOf('(') + 1, stat.lastIndexOf(')')), seconds(stat), Double::sum);
    }
    byName.values().removeIf(seconds -> seconds < 0.05);
    return byName;
  }

  private static double seconds(String stat) {
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return (Long.parseLong(fields[11]) + Long.parseLong(fields[12])) / TICKS_PER_SECOND;
  }

  private long status(String field) {
    return read(proc("status"))
        .lines()
        .filter(line -> line.startsWith(field + ":"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .findFirst()
        .orElseThrow();
  }

  private Path proc(String name) {
    return Path.of("/proc", String.valueOf(pid()), name);
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  void stop() {
    process.destroy();
    process.onExit().join();
  }

  @Override
  public void close() throws IOException {
    stop();
    Files.delete(log);
  }
}
