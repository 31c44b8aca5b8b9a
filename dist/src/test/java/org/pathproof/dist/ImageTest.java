package org.pathproof.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pathproof.lab.Checkout;
import org.pathproof.lab.Lab;
import org.pathproof.lab.Network;
import org.pathproof.lab.Topology;
import org.pathproof.lab.Wait;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.images.builder.ImageFromDockerfile;

/** Builds the lab's image from its Dockerfile, and runs the lab's topology in it. */
class ImageTest {
  private static ContainerLab lab;

  @BeforeAll
  static void buildAndStart() {
    // Not a requirement of bin/test, which installs no engine.
    Assumptions.assumeTrue(
        DockerClientFactory.instance().isDockerAvailable(),
        "needs a running Docker engine; start one, or name it with DOCKER_HOST");
    ImageFromDockerfile image =
        new ImageFromDockerfile()
            .withDockerfilePath("containerlab/Dockerfile")
            .withBuildArg("BASE", System.getProperty("pathproof.base-image", "debian:12-slim"));

    for (String name :
        List.of(
            "containerlab/Dockerfile",
            "containerlab/image",
            "bin/pathproof",
            "cli/target/pathproof.jar",
            "cli/target/lib")) {
      image = image.withFileFromPath(name, Checkout.file(name));
    }
    lab = new ContainerLab();
    lab.start(image.get(), Topology.read(Lab.TOPOLOGY));
    lab.run(
        "origin",
        "vtysh -c configure -c 'router bgp' -c 'address-family ipv4' -c 'network "
            + Network.PREFIX4
            + " route-map VALIDATOR4'");
  }

  @AfterAll
  static void stop() {
    if (lab != null) {
      lab.close();
    }
  }

  private static void awaitVerdict(int upstream, String state) {
    String query = "routes?state=" + state + "&peer=" + Network.neighbor(upstream, Network.PREFIX4);
    Wait.until(
        "the path through upstream " + upstream + " is " + state,
        () ->
            lab.run("edge", "curl -sS 'http://127.0.0.1:9323/api/v1/" + query + "'")
                .contains(Network.PREFIX4));
  }

  private static void awaitTrafficThrough(int upstream) {
    Wait.until(
        "the customer's traffic passes upstream " + upstream,
        () ->
            lab.run("edge", "ip route show " + Network.PREFIX4).contains("dev eth" + upstream)
                && lab.attempt("customer", Network.ping(Network.PREFIX4)).getExitCode() == 0);
  }

  @Test
  void frrMovesTrafficOffABlackholeAndBack() {
    awaitVerdict(1, "valid");
    awaitTrafficThrough(1);

    lab.run("upstream1", "blackhole " + Network.PREFIX4);
    awaitVerdict(1, "invalid");
    awaitTrafficThrough(2);

    lab.run("upstream1", "blackhole");
    awaitVerdict(1, "valid");
    awaitTrafficThrough(1);
  }

  @Test
  void doctorFindsTheContainersSetUpGood() {
    awaitVerdict(2, "valid");

    Wait.until(
        "the router has all its connections",
        () -> lab.attempt("edge", "pathproof doctor").getExitCode() == 0);
    assertThat(lab.run("edge", "pathproof doctor"))
        .contains("bgpd has rpki and bmp", "0 failures, 0 warnings");
  }
}
