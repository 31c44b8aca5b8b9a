package org.pathproof.lab.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pathproof.lab.Lab;
import org.pathproof.lab.LabException;
import org.pathproof.lab.Node;
import org.pathproof.lab.Shell;
import org.pathproof.lab.Wait;

/**
 * A lab that outlives the demo. Its nodes' network namespaces get names, by which they are found.
 */
final class KeptLab {
  private static final String PREFIX = "pathproof-demo-";

  private KeptLab() {}

  static void keep(Lab lab) throws IOException {
    lab.nodes()
        .forEach(
            node ->
                Shell.run(
                    "ip", "netns", "attach", PREFIX + node.name(), String.valueOf(node.pid())));
    lab.keep();
  }

  private static List<String> namespaces() {
    return Shell.run("ip", "netns", "list")
        .lines()
        .map(line -> line.split(" ", 2)[0])
        .filter(name -> name.startsWith(PREFIX))
        .toList();
  }

  private static Optional<ProcessHandle> firstProcess(String namespace) {
    return Shell.run("ip", "netns", "pids", namespace)
        .lines()
        .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)).stream())
        .filter(KeptLab::isFirstOfItsNamespace)
        .findFirst();
  }

  private static boolean isFirstOfItsNamespace(ProcessHandle process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
          .anyMatch(line -> line.matches("NSpid:.*\\s1"));
    } catch (IOException e) {
      return false;
    }
  }

  static int enter(String node, List<String> command) throws IOException, InterruptedException {
    List<String> namespaces = namespaces();
    boolean known = namespaces.contains(PREFIX + node);
    Optional<ProcessHandle> process = known ? firstProcess(PREFIX + node) : Optional.empty();
    if (process.isEmpty()) {
      throw new LabException(
          namespaces.isEmpty() || known
              ? "no lab is up; start one with bin/demo --keep"
              : "the lab has no node '"
                  + node
                  + "', only "
                  + String.join(", ", namespaces).replace(PREFIX, ""));
    }
    List<String> words = new ArrayList<>(Node.enter(process.get().pid()));
    words.add("TERM=" + System.getenv().getOrDefault("TERM", "dumb"));
    words.addAll(command.isEmpty() ? List.of("bash", "--norc") : command);
    return new ProcessBuilder(words).inheritIO().start().waitFor();
  }

  /** Returns whether there was a lab. */
  static boolean stop() {
    List<String> namespaces = namespaces();
    for (String namespace : namespaces) {
      firstProcess(namespace).ifPresent(ProcessHandle::destroyForcibly);
      Wait.until(namespace + " has ended", () -> firstProcess(namespace).isEmpty());
      Shell.run("ip", "netns", "delete", namespace);
    }
    return !namespaces.isEmpty();
  }
}
