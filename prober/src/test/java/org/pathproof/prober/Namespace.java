package org.pathproof.prober;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.pathproof.testkit.Requirements;

/**
 * A sealed network namespace that one thread lives in. Sockets, threads and processes made there
 * stay there. It has no name, so the kernel removes it with its last user, however a test ends.
 */
final class Namespace implements AutoCloseable {
  static final int CAP_NET_ADMIN = 12;
  static final int CAP_NET_RAW = 13;

  private static final int CLONE_NEWNET = 0x4000_0000;
  private static final int CAPABILITY_VERSION_3 = 0x2008_0522;

  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final String threadId;

  Namespace() {
    Requirements.root();
    Requirements.program("ip");
    threadId =
        call(
            () -> {
              Requirements.require(libc("unshare", CLONE_NEWNET) == 0, "needs network namespaces");
              return Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName().toString();
            });
    sysctl("ipv6/conf/default/accept_dad", "0");
    sysctl("ipv4/conf/default/rp_filter", "0");
    sysctl("ipv4/conf/all/rp_filter", "0");
    sysctl("ipv4/ip_forward", "0");
    ip("link set lo up");
  }

  /** What {@code ip} takes after {@code netns}. */
  String id() {
    return threadId;
  }

  <T> T call(Callable<T> task) {
    return result(thread.submit(task));
  }

  /** Capabilities belong to a thread, and pass to the threads that it starts. */
  <T> T callWithout(int capability, Callable<T> task) {
    ExecutorService weaker = Executors.newSingleThreadExecutor();
    Callable<T> weakened =
        () -> {
          int[] header = {CAPABILITY_VERSION_3, 0};
          int[] sets = new int[6];
          assertThat(libc("capget", header, sets)).isZero();
          sets[0] &= ~(1 << capability);
          assertThat(libc("capset", header, sets)).isZero();
          return task.call();
        };
    try {
      return result(call(() -> weaker.submit(weakened)));
    } finally {
      weaker.shutdown();
    }
  }

  Process start(String... command) {
    return call(() -> new ProcessBuilder(command).redirectErrorStream(true).start());
  }

  /** Runs one {@code ip} command for each line. */
  String ip(String lines) {
    return run(lines, "ip", "-batch", "-");
  }

  void nft(String rules) {
    run(rules, "nft", "-f", "-");
  }

  String run(String input, String... command) {
    command[0] = Requirements.program(command[0]).toString();
    Process process = start(command);
    return call(
        () -> {
          try (OutputStream in = process.getOutputStream()) {
            in.write(
                input
                    .lines()
                    .map(line -> line + "\n")
                    .collect(Collectors.joining())
                    .getBytes(UTF_8));
          }
          String output = new String(process.getInputStream().readAllBytes(), UTF_8);
          assertThat(process.waitFor()).as(output).isZero();
          return output;
        });
  }

  void sysctl(String name, String value) {
    call(() -> Files.writeString(Path.of("/proc/sys/net", name), value));
  }

  /** A counter of the kernel's, such as {@code Icmp InEchos}. */
  long counter(String protocol, String name) {
    List<List<String>> rows =
        call(() -> Files.readAllLines(Path.of("/proc/thread-self/net/snmp"))).stream()
            .filter(line -> line.startsWith(protocol + ":"))
            .map(line -> List.of(line.split(" ")))
            .toList();
    return Long.parseLong(rows.get(1).get(rows.get(0).indexOf(name)));
  }

  @Override
  public void close() {
    thread.shutdown();
  }

  private static int libc(String function, Object... arguments) {
    return Function.getFunction("c", function).invokeInt(arguments);
  }

  private static <T> T result(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      throw new AssertionError(e.getCause());
    }
  }
}
