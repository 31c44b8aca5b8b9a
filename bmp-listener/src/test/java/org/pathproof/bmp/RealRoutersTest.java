package org.pathproof.bmp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Nlri;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.testkit.Requirements;

/** Captures of real routers, against the routes that tshark finds in them. */
class RealRoutersTest extends ListenerFixture {
  private static final String ROUTES = ".routes.txt";

  private record Key(Peer peer, View view, Nlri route) {}

  @Test
  void everyCaptureGivesItsRoutes() throws IOException {
    Path folder = Requirements.data("bmp");
    List<String> names;
    try (Stream<Path> files = Files.list(folder)) {
      names =
          files
              .map(file -> file.getFileName().toString())
              .filter(name -> name.endsWith(ROUTES))
              .map(name -> name.replace(ROUTES, ""))
              .sorted()
              .toList();
    }
    assertThat(names).isNotEmpty();
    for (String name : names) {
      sink.batches.clear();
      session(Files.readAllBytes(folder.resolve(name + ".bmp")));
      Path withDistinguishers = folder.resolve(name + ".routes-rd.txt");
      Stream<String> expected =
          Files.exists(withDistinguishers)
              ? Files.readAllLines(withDistinguishers).stream()
              : Files.readAllLines(folder.resolve(name + ROUTES)).stream().map(line -> "0|" + line);
      if (name.contains("frr-8")) {
        expected = expected.map(line -> line.replace("|4226809914 ", "|"));
      }
      BmpStats stats = listener.stats("one");
      assertThat(stats.badMessages()).as("%s: %s", name, stats.lastError()).isZero();
      assertThat(finalRoutes()).as(name).containsExactlyElementsOf(expected.sorted().toList());
    }
  }

  @Test
  void aVersion4CaptureIsRefusedByName() throws IOException {
    assertThat(session(Files.readAllBytes(Requirements.data("bmp/bmpv4-addpath.bmp"))))
        .contains("BMP version 4");
  }

  private List<String> finalRoutes() {
    Map<Key, String> table = new HashMap<>();
    for (RouteEvent event : sink.events()) {
      if (event instanceof RouteEvent.Announce announce) {
        for (Nlri route : announce.routes()) {
          table.put(new Key(announce.peer(), announce.view(), route), line(announce, route));
        }
      } else if (event instanceof RouteEvent.Withdraw withdraw) {
        withdraw
            .routes()
            .forEach(route -> table.remove(new Key(withdraw.peer(), withdraw.view(), route)));
      } else if (event instanceof RouteEvent.PeerDown down) {
        table.keySet().removeIf(key -> key.peer().equals(down.peer()));
      }
    }
    return table.values().stream().sorted().toList();
  }

  private static String line(RouteEvent.Announce announce, Nlri route) {
    return Stream.<Object>of(
            announce.peer().distinguisherText(),
            announce.peer().address(),
            announce.peerAs(),
            announce.view(),
            route.prefix(),
            Integer.toUnsignedString(route.pathId()),
            announce.attributes().asPath())
        .map(Object::toString)
        .collect(Collectors.joining("|"));
  }
}
