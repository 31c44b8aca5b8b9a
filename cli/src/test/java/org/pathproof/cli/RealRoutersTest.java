package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.pathproof.testkit.Requirements;

/** Captures of real routers, from the socket to {@code routes}, against what tshark finds. */
class RealRoutersTest extends AgentFixture {
  private static final String ROUTES = ".routes.txt";

  @TestFactory
  List<DynamicTest> everyCaptureGivesItsRoutes() throws IOException {
    Path captures = Requirements.data("bmp");
    try (Stream<Path> files = Files.list(captures)) {
      List<DynamicTest> tests =
          files
              .map(file -> file.getFileName().toString())
              .filter(name -> name.endsWith(ROUTES))
              .map(name -> name.replace(ROUTES, ""))
              .sorted()
              .map(name -> DynamicTest.dynamicTest(name, () -> replay(captures, name)))
              .toList();
      assertThat(tests).isNotEmpty();
      return tests;
    }
  }

  private void replay(Path captures, String name) throws IOException {
    stop();
    start();
    Socket router = connect(EDGE, bmp, Files.readAllBytes(captures.resolve(name + ".bmp")));
    router.shutdownOutput();
    // The end of the connection reaches the policy after all of its routes.
    assertThat(router.getInputStream().read()).isEqualTo(-1);
    eventually(() -> assertThat(status().at("/routers/0/connected").asBoolean()).isFalse());

    Path withDistinguishers = captures.resolve(name + ".routes-rd.txt");
    List<String> expected =
        (Files.exists(withDistinguishers)
                ? Files.readAllLines(withDistinguishers).stream()
                : Files.readAllLines(captures.resolve(name + ROUTES)).stream()
                    .map(line -> "0|" + line))
            // This FRR puts its own AS in front of paths.
            .map(line -> name.contains("frr-8") ? line.replace("|4226809914 ", "|") : line)
            .map(line -> line.replace('|', ' '))
            .sorted()
            .toList();
    eventually(
        () ->
            assertThat(
                    list(
                            "routes --view all",
                            "distinguisher",
                            "peer",
                            "peerAs",
                            "view",
                            "prefix",
                            "pathId",
                            "asPath")
                        .stream()
                        .sorted())
                .as(name)
                .containsExactlyElementsOf(expected));
    assertThat(agent.routers().get(0).internalErrors()).isZero();
  }
}
