package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.bgp.mrt.DumpListener;
import org.pathproof.bgp.mrt.DumpReader;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.testkit.Requirements;

/** {@code analyze} on real tables. docs/reference/checks.md quotes the figures that this prints. */
class RealAnalysisTest {
  private static final String TABLE_2002 = "bview.20020722.2337.gz";
  private static final String TABLE_2014 = "routeviews.route-views.jinx.ribs.1401487200.bz2";
  private static final Set<String> LEARNED = Set.of("origin", "more-specific", "leak", "distance");
  private static final int PLANTED = 5_000;

  @TempDir Path folder;

  private static Path mrt(String name) {
    return Requirements.data("mrt/" + name);
  }

  private static Stream<JsonNode> items(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false);
  }

  private static JsonNode analyze(Object... arguments) throws IOException {
    Outcome outcome =
        Outcome.of(Stream.concat(Stream.of("analyze", "--json"), Stream.of(arguments)).toArray());
    assertThat(outcome.code()).as(outcome.err()).isZero();
    return ApiClient.MAPPER.readTree(outcome.out());
  }

  private static String route(JsonNode alert) {
    return alert.get("prefix").asText() + " " + alert.get("asPath").asText();
  }

  @Test
  void aTableHoldsNothingAgainstItself() throws IOException {
    JsonNode report =
        analyze(
            "--baseline",
            mrt(TABLE_2002),
            "--locations",
            Requirements.data("topology/as-country-2022.tsv.gz"),
            mrt(TABLE_2002));
    assertThat(
            Stream.of("/tableRoutes", "/model/ases", "/model/links", "/model/core")
                .map(field -> report.at(field).asInt()))
        .containsExactly(115_521, 13_463, 17_051, 657);
    assertThat(items(report.get("alerts")).map(alert -> alert.get("kind").asText()))
        .isNotEmpty()
        .doesNotContainAnyElementsOf(LEARNED);
  }

  @ParameterizedTest
  @CsvSource({
    TABLE_2002 + ", updates.20020722.2238.gz, 774",
    TABLE_2014 + ", routeviews.route-views.jinx.updates.1401493500.bz2, 845"
  })
  void underOneInAHundredOrdinaryAnnouncementsGetsTheTopGrade(
      String table, String updates, int distinct) throws IOException {
    JsonNode report =
        analyze(
            "--baseline",
            mrt(table),
            "--locations",
            Requirements.data("topology/as-country-2022.tsv.gz"),
            mrt(updates));
    Map<String, Long> counts =
        items(report.get("alerts"))
            .collect(
                Collectors.groupingBy(
                    alert -> alert.get("grade").asText() + " " + alert.get("kind").asText(),
                    TreeMap::new,
                    Collectors.counting()));
    System.out.println(updates + ": " + counts);
    assertThat(counts).isNotEmpty();
    assertThat(
            100
                * items(report.get("alerts"))
                    .filter(alert -> alert.get("grade").asText().equals("high"))
                    .count())
        .isLessThan(distinct);
  }

  @Test
  void theHijackOfJune2026IsOneIncident() throws IOException {
    List<JsonNode> updates = new ArrayList<>();
    try (Stream<Path> files = Files.list(mrt("incident-2026-06-as18101"))) {
      for (Path file : files.sorted().toList()) {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
          ApiClient.MAPPER.readTree(in).at("/data/updates").forEach(updates::add);
        }
      }
    }
    updates.sort(Comparator.comparing(update -> update.get("timestamp").asText()));
    DumpText earlier = new DumpText();
    DumpText later = new DumpText();
    for (JsonNode update : updates) {
      Instant time = Instant.parse(update.get("timestamp").asText() + "Z");
      DumpText text = time.isBefore(Instant.parse("2026-06-16T12:00:00Z")) ? earlier : later;
      String peer = update.at("/attrs/source_id").asText().split("-", 2)[1];
      String prefix = update.at("/attrs/target_prefix").asText();
      if (update.get("type").asText().equals("A")) {
        text.announce(
            time.getEpochSecond(),
            peer,
            prefix,
            items(update.at("/attrs/path")).map(JsonNode::asText).collect(Collectors.joining(" ")));
      } else {
        text.withdraw(time.getEpochSecond(), peer, 0, prefix);
      }
    }

    JsonNode report =
        analyze(
            "--baseline",
            earlier.write(folder.resolve("earlier")),
            later.write(folder.resolve("later")));

    JsonNode top = report.at("/incidents/0");
    assertThat(
            Stream.of("kind", "grade", "suspect", "openedAt").map(field -> top.get(field).asText()))
        .containsExactly("hijack", "high", "18101", "2026-06-16T16:14:19Z");
    assertThat(
            items(report.get("alerts"))
                .filter(alert -> alert.get("incident").equals(top.get("id")))
                .map(alert -> alert.get("prefix").asText())
                .distinct())
        .containsExactlyInAnyOrder("95.161.64.0/21", "91.108.56.0/23", "149.154.160.0/24");
  }

  @Test
  void findsAttacksPlantedInATable() throws IOException {
    Planter planter = new Planter(mrt(TABLE_2014));
    Map<String, Set<String>> planted = new LinkedHashMap<>();
    planted.put("origin", planter.plant(planter::originHijack));
    planted.put("more-specific", planter.plant(planter::moreSpecificHijack));
    planted.put("leak", planter.plant(planter::leak));
    JsonNode report =
        analyze("--baseline", mrt(TABLE_2014), planter.text.write(folder.resolve("planted")));

    planted.forEach(
        (kind, routes) -> {
          Map<String, String> grades =
              items(report.get("alerts"))
                  .filter(alert -> alert.get("kind").asText().equals(kind))
                  .collect(
                      Collectors.toMap(
                          RealAnalysisTest::route, alert -> alert.get("grade").asText()));
          Map<String, List<String>> byGrade =
              routes.stream()
                  .collect(Collectors.groupingBy(route -> grades.getOrDefault(route, "missed")));
          List<String> missed = byGrade.getOrDefault("missed", List.of());
          byGrade.forEach(
              (grade, found) -> System.out.println(kind + " " + grade + ": " + found.size()));
          missed.stream().limit(5).forEach(route -> System.out.println("  " + route));
          assertThat(100.0 * missed.size() / PLANTED)
              .as(kind)
              .isLessThanOrEqualTo(kind.equals("leak") ? 5 : 1);
        });
  }

  /** Makes up attacks. Every route of the table's full feed is as likely a victim as any other. */
  private static final class Planter implements DumpListener {
    private record Known(Prefix prefix, List<Long> hops) {
      long origin() {
        return hops.get(hops.size() - 1);
      }
    }

    private static final String FULL_FEED = "196.223.14.55";

    final DumpText text = new DumpText();
    private final Random random = new Random(2014);
    private final List<Known> routes = new ArrayList<>();
    private final Map<Prefix, Set<Long>> origins = new HashMap<>();
    private final Set<Long> transit = new HashSet<>();
    private final List<Known> oneForEachAs;
    private final List<Known> oneForEachStub;

    Planter(Path table) throws IOException {
      DumpReader.read(table, this);
      oneForEachAs =
          List.copyOf(
              routes.stream()
                  .collect(
                      Collectors.toMap(
                          Known::origin, route -> route, (first, later) -> first, TreeMap::new))
                  .values());
      oneForEachStub =
          oneForEachAs.stream().filter(route -> !transit.contains(route.origin())).toList();
    }

    @Override
    public void event(long epochMillis, boolean fromTable, RouteEvent event) {
      RouteEvent.Announce entry = (RouteEvent.Announce) event;
      Known route =
          new Known(
              entry.routes().get(0).prefix(),
              Arrays.stream(entry.attributes().asPath().hops())
                  .mapToObj(Integer::toUnsignedLong)
                  .toList());
      origins.computeIfAbsent(route.prefix(), prefix -> new HashSet<>(2)).add(route.origin());
      transit.addAll(route.hops().subList(0, route.hops().size() - 1));
      if (entry.peer().address().toString().equals(FULL_FEED)) {
        routes.add(route);
      }
    }

    @Override
    public void warning(String warning) {
      throw new AssertionError(warning);
    }

    private Known any(List<Known> list) {
      return list.get(random.nextInt(list.size()));
    }

    /** {@code attack} returns null where it does not fit its victim. */
    Set<String> plant(UnaryOperator<Known> attack) {
      Set<String> planted = new LinkedHashSet<>();
      while (planted.size() < PLANTED) {
        Known route = attack.apply(any(routes));
        if (route != null) {
          String path = route.hops().stream().map(String::valueOf).collect(Collectors.joining(" "));
          text.announce(1_401_490_000, FULL_FEED, route.prefix().toString(), path);
          planted.add(route.prefix() + " " + path);
        }
      }
      return planted;
    }

    Known originHijack(Known victim) {
      Known attacker = any(oneForEachAs);
      return origins.get(victim.prefix()).contains(attacker.origin())
          ? null
          : new Known(victim.prefix(), attacker.hops());
    }

    Known moreSpecificHijack(Known victim) {
      Known whole = originHijack(victim);
      Prefix part =
          victim.prefix().length() < 24 ? victim.prefix().half(random.nextBoolean()) : null;
      return whole == null || part == null || origins.containsKey(part)
          ? null
          : new Known(part, whole.hops());
    }

    /**
     * The stub passes the victim's route, as the vantage point's neighbour has it, to its provider.
     */
    Known leak(Known victim) {
      List<Long> hops =
          Stream.concat(any(oneForEachStub).hops().stream(), victim.hops().stream().skip(1))
              .toList();
      return victim.hops().size() < 2 || Set.copyOf(hops).size() < hops.size()
          ? null
          : new Known(victim.prefix(), hops);
    }
  }
}
