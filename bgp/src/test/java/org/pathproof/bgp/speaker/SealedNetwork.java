package org.pathproof.bgp.speaker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.pathproof.testkit.Requirements;

/**
 * A network namespace with only a loopback interface. One thread lives in it, and so do the
 * sockets, threads and processes that it makes. It has no name, so it goes with its last user.
 */
final class SealedNetwork {
  private static final int CLONE_NEWNET = 0x4000_0000;

  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final List<Process> daemons = new ArrayList<>();

  void open(String... addresses) throws Exception {
    Requirements.root();
    int result =
        call(() -> Function.getFunction("c", "unshare").invokeInt(new Object[] {CLONE_NEWNET}));
    Requirements.require(result == 0, "needs network namespaces");
    assertThat(run("ip", "link", "set", "lo", "up")).isEmpty();
    for (String address : addresses) {
      assertThat(run("ip", "address", "add", address, "dev", "lo")).isEmpty();
    }
  }

  <T> T call(Callable<T> task) throws Exception {
    return thread.submit(task).get(1, TimeUnit.MINUTES);
  }

  /** The command's output, whether or not it succeeds. */
  String run(String... command) throws Exception {
    ProcessBuilder builder = builder(command);
    return call(() -> new String(builder.start().getInputStream().readAllBytes(), UTF_8));
  }

  void start(Path log, String... command) throws Exception {
    daemons.add(call(builder(command).redirectOutput(log.toFile())::start));
  }

  void close() throws InterruptedException {
    for (Process daemon : daemons) {
      daemon.destroy();
      if (!daemon.waitFor(5, TimeUnit.SECONDS)) {
        daemon.destroyForcibly().waitFor();
      }
    }
    thread.shutdownNow();
  }

  private static ProcessBuilder builder(String... command) {
    List<String> words = new ArrayList<>(List.of(command));
    words.set(0, Requirements.program(command[0]).toString());
    return new ProcessBuilder(words).redirectErrorStream(true);
  }
}
