package org.pathproof.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One running node. */
public final class Node implements AutoCloseable {
  private static final String SEARCH_PATH =
      "PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final String name;
  private final Process holder;
  private final long pid;

  /**
   * {@code mounts} maps a path in the node to a path of this machine, which is shared read-only.
   */
  Node(String name, Path scratch, Path rootFolder, Map<String, Path> mounts) {
    this.name = name;
    try (InputStream script = requireNonNull(Node.class.getResourceAsStream("node-init.sh"))) {
      List<String> command =
          new ArrayList<>(
              List.of(
                  "setsid",
                  "unshare",
                  "--net",
                  "--mount",
                  "--pid",
                  "--uts",
                  "--ipc",
                  "--kill-child"));
      command.addAll(
          List.of(
              "bash",
              "-c",
              new String(script.readAllBytes(), UTF_8),
              "node-init",
              name,
              scratch.toString(),
              rootFolder.toString()));
      mounts.forEach((inside, outside) -> command.addAll(List.of(outside.toString(), inside)));
      holder = new ProcessBuilder(command).redirectErrorStream(true).start();
      String firstLine = holder.inputReader(UTF_8).readLine();
      if (!"ready".equals(firstLine)) {
        holder.destroyForcibly();
        throw new LabException(
            "node "
                + name
                + " cannot start; it needs root, namespaces and overlayfs: "
                + firstLine);
      }
    } catch (IOException e) {
      throw new LabException("node " + name + " cannot start: " + e.getMessage(), e);
    }
    pid = holder.children().findFirst().orElseThrow().pid();
  }

  public String name() {
    return name;
  }

  /** The id, on this machine, of the node's first process. */
  public long pid() {
    return pid;
  }

  /** The words to put before a command to run it in the node with this process. */
  public static List<String> enter(long pid) {
    return List.of(
        "nsenter",
        "--target",
        String.valueOf(pid),
        "--all",
        "--root",
        "--wd",
        "env",
        "-i",
        SEARCH_PATH,
        "JAVA_HOME=" + System.getProperty("java.home"),
        "PATHPROOF_JAVA_OPTS=" + System.getenv().getOrDefault("PATHPROOF_JAVA_OPTS", ""),
        "HOME=/root",
        "VTYSH_PAGER=cat",
        "LANG=C.UTF-8");
  }

  /** A shell command that runs in the node once started, for callers that manage it themselves. */
  public List<String> command(String script) {
    return Stream.concat(enter(pid).stream(), Stream.of("sh", "-c", script)).toList();
  }

  public Shell.Result attempt(String script) {
    return Shell.attempt(command(script), "");
  }

  /** Runs a shell command, which must succeed. */
  public String run(String script) {
    return Shell.outputOf(attempt(script), name + ": " + script);
  }

  public JsonNode json(String script) {
    String output = run(script);
    try {
      return JSON.readTree(output);
    } catch (IOException e) {
      throw new LabException(name + ": " + script + " printed no JSON:\n" + output, e);
    }
  }

  public void write(String path, String content) {
    Shell.outputOf(
        Shell.attempt(
            command("mkdir -p \"$(dirname '" + path + "')\" && cat >'" + path + "'"), content),
        name + ": writing " + path);
  }

  /** Replaces text, which must be there, in one of the node's files. */
  public void edit(String path, String before, String after) {
    String text = run("cat '" + path + "'");
    if (!text.contains(before)) {
      throw new LabException(name + ": " + path + " does not contain " + before);
    }
    write(path, text.replace(before, after));
  }

  /** Lets the node outlive this program. */
  void keep() throws IOException {
    holder.getOutputStream().write("keep\n".getBytes(UTF_8));
    holder.getOutputStream().flush();
  }

  /** The kernel ends every process of a PID namespace with its first. */
  @Override
  public void close() {
    holder.children().forEach(ProcessHandle::destroyForcibly);
    holder.onExit().join();
  }
}
