package org.pathproof.dist;

import com.github.dockerjava.api.model.Capability;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.pathproof.lab.LabException;
import org.pathproof.lab.Topology;
import org.testcontainers.containers.Container.ExecResult;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.utility.MountableFile;

/**
 * The lab's topology in containers. They share one internal network and have no default route, and
 * each link of the topology is a VXLAN tunnel across it, since an engine makes no veth between
 * containers.
 */
final class ContainerLab implements AutoCloseable {
  private final Network underlay =
      Network.builder().createNetworkCmdModifier(network -> network.withInternal(true)).build();
  private final Map<String, GenericContainer<?>> nodes = new LinkedHashMap<>();

  void start(String image, Topology topology) {
    for (Topology.NodeSpec spec : topology.nodes()) {
      GenericContainer<?> node =
          new GenericContainer<>(image)
              .withNetwork(underlay)
              .withCreateContainerCmdModifier(
                  create ->
                      create
                          .withHostName(spec.name())
                          .getHostConfig()
                          .withSysctls(spec.sysctls())
                          // FRR's daemons do not start without SYS_ADMIN.
                          .withCapAdd(
                              Capability.NET_ADMIN, Capability.NET_RAW, Capability.SYS_ADMIN));
      spec.files()
          .forEach(
              (path, file) ->
                  node.withCopyFileToContainer(MountableFile.forHostPath(file, 0644), path));
      nodes.put(spec.name(), node);
      node.start();
      run(spec.name(), "ip route flush exact 0.0.0.0/0 && ip -6 route flush exact ::/0");
    }
    int tunnel = 0;
    for (Topology.Link link : topology.links()) {
      tunnel++;
      addLink(tunnel, link.node(), link.device(), link.peerNode());
      addLink(tunnel, link.peerNode(), link.peerDevice(), link.node());
    }
    topology.nodes().forEach(spec -> spec.exec().forEach(command -> run(spec.name(), command)));
  }

  private void addLink(int tunnel, String node, String device, String peer) {
    String remote =
        nodes
            .get(peer)
            .getContainerInfo()
            .getNetworkSettings()
            .getNetworks()
            .values()
            .iterator()
            .next()
            .getIpAddress();
    run(
        node,
        "ip link add %1$s type vxlan id %2$d remote %3$s dstport 4789 dev eth0 && ip link set %1$s up"
            .formatted(device, tunnel, remote));
  }

  ExecResult attempt(String node, String script) {
    try {
      return nodes.get(node).execInContainer("sh", "-c", script);
    } catch (IOException | InterruptedException e) {
      throw new LabException(node + ": cannot run " + script, e);
    }
  }

  /** Runs a shell command, which must succeed. */
  String run(String node, String script) {
    ExecResult result = attempt(node, script);
    if (result.getExitCode() != 0) {
      throw new LabException(
          node + ": " + script + " failed:\n" + result.getStdout() + result.getStderr());
    }
    return result.getStdout();
  }

  @Override
  public void close() {
    nodes.values().forEach(GenericContainer::stop);
    underlay.close();
  }
}
