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
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A running topology. It also ends when this program does, however that happens. */
public final class Lab implements AutoCloseable {
  public static final Path TOPOLOGY = Checkout.file("containerlab/pathproof.clab.yml");

  /** Each node mounts its own memory here, and only in its own view. */
  private static final Path SCRATCH = Path.of("/run/lock");

  private final Topology topology;
  private final RouterSoftware software;
  private final Map<String, Node> nodes = new LinkedHashMap<>();

  public Lab(Topology topology) {
    this(topology, RouterSoftware.FRR_8);
  }

  /**
   * Makes the nodes, their files and their links. Nothing runs until {@link #boot}. The node {@code
   * edge} gets the given software, which is installed first if it is missing.
   */
  public Lab(Topology topology, RouterSoftware software) {
    this.topology = topology;
    this.software = software;
    software.install();
    try {
      for (Topology.NodeSpec spec : topology.nodes()) {
        add(spec, spec.name().equals("edge") ? software.rootFolder() : Path.of("/"));
      }
      topology.links().forEach(this::connect);
    } catch (IOException | RuntimeException e) {
      close();
      throw new LabException("the lab cannot start: " + e.getMessage(), e);
    }
  }

  private void add(Topology.NodeSpec spec, Path rootFolder) throws IOException {
    Node node = new Node(spec.name(), SCRATCH, rootFolder, Image.mounts(rootFolder));
    nodes.put(spec.name(), node);
    Image.linkBuild(node);
    if (!spec.sysctls().isEmpty()) {
      node.run(
          spec.sysctls().entrySet().stream()
              .map(sysctl -> sysctl.getKey() + "=" + sysctl.getValue())
              .collect(Collectors.joining(" ", "sysctl -qw ", "")));
    }
    for (var file : spec.files().entrySet()) {
      node.write(file.getKey(), Files.readString(file.getValue()));
    }
    if (spec.name().equals("edge")) {
      software.select(node);
      if (spec.files().containsKey(Network.AGENT_CONFIG)) {
        software.configureAgent(node);
      }
    }
  }

  public RouterSoftware software() {
    return software;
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
    if (topology.hasValidator()) {
      Image.addCertificates(List.copyOf(nodes.values()));
    }
    inParallel(topology.nodes(), spec -> spec.exec().forEach(node(spec.name())::run));
  }

  static <T> void inParallel(Collection<T> items, Consumer<T> start) {
    List<CompletableFuture<Void>> started =
        items.stream()
            .map(
                item ->
                    CompletableFuture.runAsync(
                        () -> start.accept(item), task -> new Thread(task).start()))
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

  /** For a diagnosis: FRR's sessions that are not up, and BGP sockets with data that is stuck. */
  String unsettledSessions() {
    String script =
        """
        timeout 5 vtysh -c 'show bgp summary' 2>&1 | grep -E ' (Idle|Connect|Active|Open)'
        ss -Htnp '( sport = 179 or dport = 179 )' | awk '$1 != "ESTAB" || $2 + $3 > 0'
        """;
    return nodes.values().stream()
        .flatMap(
            node -> node.attempt(script).output().lines().map(line -> node.name() + ": " + line))
        .collect(Collectors.joining("\n", "\n", "\n"));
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
