package org.pathproof.lab;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** A running topology. It also ends when this program does, however that happens. */
public final class Lab implements AutoCloseable {
  public static final Path TOPOLOGY = Checkout.file("containerlab/pathproof.clab.yml");

  /** Each node mounts its own memory here, and only in its own view. */
  private static final Path SCRATCH = Path.of("/run/lock");

  private final Topology topology;
  private final Map<String, Node> nodes = new LinkedHashMap<>();

  /** Makes the nodes, their files and their links. Nothing runs until {@link #boot}. */
  public Lab(Topology topology) {
    this.topology = topology;
    try {
      Image image = new Image();
      for (Topology.NodeSpec spec : topology.nodes()) {
        Node node = new Node(spec.name(), SCRATCH, Path.of("/"), image.mounts());
        nodes.put(spec.name(), node);
        spec.sysctls().forEach((key, value) -> node.run("sysctl -qw " + key + "=" + value));
        for (var file : spec.files().entrySet()) {
          node.write(file.getKey(), Files.readString(file.getValue()));
        }
      }
      topology.links().forEach(this::connect);
    } catch (IOException | RuntimeException e) {
      close();
      throw new LabException("the lab cannot start: " + e.getMessage(), e);
    }
  }

  /** Both ends are made inside their nodes, so this machine never has either. */
  public void connect(Topology.Link link) {
    Node near = node(link.node());
    Node far = node(link.peerNode());
    Shell.run(
        "nsenter",
        "--net",
        "--target",
        String.valueOf(near.pid()),
        "ip",
        "link",
        "add",
        link.device(),
        "type",
        "veth",
        "peer",
        "name",
        link.peerDevice(),
        "netns",
        String.valueOf(far.pid()));
    near.run("ip link set " + link.device() + " up");
    far.run("ip link set " + link.peerDevice() + " up");
  }

  /** Runs each node's {@code exec} commands, all nodes at once. */
  public void boot() {
    Image.addCertificates(List.copyOf(nodes.values()));
    List<CompletableFuture<Void>> started =
        topology.nodes().stream()
            .map(
                spec ->
                    CompletableFuture.runAsync(
                        () -> spec.exec().forEach(node(spec.name())::run),
                        task -> new Thread(task).start()))
            .toList();
    try {
      started.forEach(CompletableFuture::join);
    } catch (CompletionException e) {
      throw new LabException(
          "the lab cannot start: " + requireNonNull(e.getCause()).getMessage(), e);
    }
  }

  public Node node(String name) {
    return requireNonNull(nodes.get(name), name);
  }

  public Collection<Node> nodes() {
    return Collections.unmodifiableCollection(nodes.values());
  }

  /** Lets the lab outlive this program. */
  public void keep() throws IOException {
    for (Node node : nodes.values()) {
      node.keep();
    }
    nodes.clear();
  }

  @Override
  public void close() {
    nodes.values().forEach(Node::close);
    nodes.clear();
  }
}
