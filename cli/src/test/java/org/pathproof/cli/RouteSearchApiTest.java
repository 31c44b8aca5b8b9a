package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pathproof.agent.Router;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;

class RouteSearchApiTest extends AgentFixture {
  @BeforeEach
  void feed() throws IOException {
    start();
    Prefix[] prefixes =
        IntStream.range(0, 500)
            .mapToObj(i -> Prefix.of(IpAddress.ipv4(0x0b00_0000 + (i << 8)), 24))
            .toArray(Prefix[]::new);
    Reported first = Reported.FIRST;
    byte[] table =
        BmpMessages.announce(
            first.peer(),
            first.asn(),
            View.PRE,
            PathAttributes.of(AsPath.sequence(first.asn(), 7, 8), first.peer().address()),
            prefixes);
    connect(EDGE, bmp, table, Reported.SECOND.announce(View.PRE, "11.0.0.0/8"));
    connect(CORE, bmp, table, first.announce(View.PRE, "2001:db8::/32"));
    awaitRoutes(1_002);
  }

  private List<String> search(String filter) throws IOException {
    List<String> found = new ArrayList<>();
    for (String from = ""; from != null; ) {
      JsonNode page =
          ApiClient.MAPPER.readTree(body(get("/api/v1/search?limit=70&" + filter + from)));
      assertThat(page.get("paths").size()).isLessThanOrEqualTo(70);
      page.get("paths")
          .forEach(
              path -> found.add(path.get("router").asText() + " " + path.get("prefix").asText()));
      from = page.hasNonNull("next") ? "&from=" + page.get("next").asText() : null;
    }
    return found;
  }

  @Test
  void pagesAddUpToTheListing() throws IOException {
    assertThat(search("")).hasSize(1_002).isEqualTo(list("routes", "router", "prefix"));
    assertThat(search("as=7&router=core"))
        .hasSize(500)
        .isEqualTo(list("routes --as AS7 --router core", "router", "prefix"));
    assertThat(search("origin=65005"))
        .containsExactly("edge 11.0.0.0/8", "core 2001:db8::/32")
        .isEqualTo(list("routes --origin 65005", "router", "prefix"));
    assertThat(search("covering=11.0.3.9"))
        .containsExactly("edge 11.0.0.0/8", "edge 11.0.3.0/24", "core 11.0.3.0/24")
        .isEqualTo(list("routes --covering 11.0.3.9", "router", "prefix"));
  }

  @Test
  void mistakesAreNamed() throws IOException {
    assertThat(get("/api/v1/search?from=gone,11.0.0.0/8")).contains(" 400 ", "is not the 'next'");
    assertThat(get("/api/v1/search?limit=1001")).contains(" 400 ", "limit: ");
    assertThat(get("/api/v1/search?covering=11.0.0.1&within=11.0.0.0/8"))
        .contains(" 400 ", "does not go with");
  }

  @Test
  void walksOfTheTableGiveWayToAllOtherWork() {
    Router router = agent.routers().get(0);
    List<String> order = new ArrayList<>();
    CompletableFuture<Boolean> release = stallPolicy();
    var unused = router.slice(policy -> router.call(next -> order.add("task")).isDone());
    CompletableFuture<Boolean> last = router.slice(policy -> order.add("slice"));
    release.complete(true);
    last.join();
    assertThat(order).containsExactly("task", "slice");
  }
}
