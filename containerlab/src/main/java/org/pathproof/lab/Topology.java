package org.pathproof.lab;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The part of a containerlab file that the runner can honour. It refuses the rest. */
public record Topology(List<NodeSpec> nodes, List<Link> links) {
  private static final Set<String> NODE_KEYS =
      Set.of("kind", "image", "network-mode", "sysctls", "binds", "exec");

  /** {@code files} maps a path in the node to the file that belongs there. */
  public record NodeSpec(
      String name, Map<String, String> sysctls, Map<String, Path> files, List<String> exec) {}

  /** A veth pair. */
  public record Link(String node, String device, String peerNode, String peerDevice) {
    /** From two endpoints like {@code edge:eth1}. */
    public static Link between(String one, String other) {
      String[] near = one.split(":", 2);
      String[] far = other.split(":", 2);
      return new Link(near[0], near[1], far[0], far[1]);
    }
  }

  public static Topology read(Path file) {
    JsonNode topology;
    try {
      topology = new YAMLMapper().readTree(file.toFile()).path("topology");
    } catch (IOException e) {
      throw new LabException("cannot read " + file + ": " + e.getMessage(), e);
    }
    List<NodeSpec> nodes = new ArrayList<>();
    for (var entry : topology.path("nodes").properties()) {
      nodes.add(node(file, entry.getKey(), List.of(topology.path("defaults"), entry.getValue())));
    }
    List<Link> links = new ArrayList<>();
    for (JsonNode link : topology.path("links")) {
      links.add(
          Link.between(
              link.path("endpoints").path(0).asText(), link.path("endpoints").path(1).asText()));
    }
    return new Topology(nodes, links);
  }

  /** The same, but that one node starts with other commands. */
  public Topology starting(String name, String... commands) {
    return new Topology(
        nodes.stream()
            .map(
                node ->
                    node.name().equals(name)
                        ? new NodeSpec(name, node.sysctls(), node.files(), List.of(commands))
                        : node)
            .toList(),
        links);
  }

  /** The lab without its validation server, which is a JVM that ping probes do not need. */
  public static Topology forPing() {
    return read(Lab.TOPOLOGY).starting("origin", "start-frr");
  }

  boolean hasValidator() {
    return nodes.stream()
        .flatMap(node -> node.exec().stream())
        .anyMatch(command -> command.startsWith("start-validator"));
  }

  /** Nodes with nothing running on them. */
  public static Topology bare(List<String> names, List<Link> links) {
    Map<String, String> sysctls =
        Map.of("net.ipv4.conf.all.rp_filter", "0", "net.ipv4.conf.default.rp_filter", "0");
    return new Topology(
        names.stream().map(name -> new NodeSpec(name, sysctls, Map.of(), List.of())).toList(),
        links);
  }

  /** The lab's edge, and its neighbours with nothing running on them. */
  public static Topology edgeBetweenBareUpstreams() {
    Topology story = read(Lab.TOPOLOGY);
    return new Topology(
        story.nodes().stream()
            .filter(node -> !node.name().equals("origin"))
            .map(
                node ->
                    node.name().equals("edge")
                        ? node
                        : new NodeSpec(node.name(), node.sysctls(), Map.of(), List.of()))
            .toList(),
        story.links().stream().filter(link -> link.node().equals("edge")).toList());
  }

  private static NodeSpec node(Path file, String name, List<JsonNode> layers) {
    NodeSpec node =
        new NodeSpec(name, new LinkedHashMap<>(), new LinkedHashMap<>(), new ArrayList<>());
    for (JsonNode layer : layers) {
      for (var entry : layer.properties()) {
        if (!NODE_KEYS.contains(entry.getKey())) {
          throw new LabException(
              file
                  + ": node "
                  + name
                  + ": the namespace runner cannot honour '"
                  + entry.getKey()
                  + "'");
        }
      }
      layer
          .path("sysctls")
          .properties()
          .forEach(sysctl -> node.sysctls().put(sysctl.getKey(), sysctl.getValue().asText()));
      for (JsonNode bind : layer.path("binds")) {
        String[] parts = bind.asText().split(":", -1);
        node.files().put(parts[1], file.resolveSibling(parts[0]));
      }
      layer.path("exec").forEach(command -> node.exec().add(command.asText()));
    }
    return node;
  }
}
