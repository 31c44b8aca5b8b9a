package org.pathproof.traceback;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.pathproof.testkit.Requirements;

/** A sealed network namespace without a name. It holds one thread, and whatever that starts. */
final class Namespace implements AutoCloseable {
  private static final int CLONE_NEWNET = 0x4000_0000;

  private final ExecutorService thread = Executors.newSingleThreadExecutor();

  /** What {@code ip} takes after {@code netns}. */
  final String id;

  Namespace() {
    Requirements.root();
    Stream.of("ip", "nft", "ping", "sysctl", "setpriv").forEach(Requirements::program);
    id =
        call(
            () -> {
              Requirements.require(
                  Function.getFunction("c", "unshare").invokeInt(new Object[] {CLONE_NEWNET}) == 0,
                  "needs network namespaces");
              return Files.readSymbolicLink(Path.of("/proc/thread-self")).getFileName().toString();
            });
    run(
        "sysctl -qw net.ipv6.conf.default.accept_dad=0 net.ipv4.conf.all.rp_filter=0"
            + " net.ipv4.conf.default.rp_filter=0 net.ipv4.ip_forward=1"
            + " net.ipv6.conf.all.forwarding=1; ip link set lo up");
  }

  <T> T call(Callable<T> task) {
    Future<T> result = thread.submit(task);
    try {
      return result.get();
    } catch (ExecutionException | InterruptedException e) {
      if (e.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      throw new AssertionError(e);
    }
  }

  Process start(String script) {
    return call(
        () ->
            new ProcessBuilder("sh", "-ec", "PATH=$PATH:/usr/sbin:/sbin; " + script)
                .redirectErrorStream(true)
                .start());
  }

  String run(String script) {
    Process process = start(script);
    return call(
        () -> {
          String output = new String(process.getInputStream().readAllBytes(), UTF_8);
          assertThat(process.waitFor()).as(script + "\n" + output).isZero();
          return output;
        });
  }

  @Override
  public void close() {
    thread.shutdown();
  }
}
