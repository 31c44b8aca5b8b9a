package org.pathproof.routers.frr;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.routers.driver.Literals;

/** The settings of one FRR neighbour, with those of its peer group behind them. */
final class FrrNeighbor {
  /** A setting's words after the neighbour's name, and whether it had {@code no} in front. */
  private record Line(@Nullable Family family, boolean negated, List<String> words) {}

  final String name;
  private final List<Line> lines = new ArrayList<>();
  private @Nullable FrrNeighbor group;

  private FrrNeighbor(String name) {
    this.name = name;
  }

  /** The neighbours and listen ranges, without the peer groups. */
  static List<FrrNeighbor> in(FrrLines config) {
    Map<String, FrrNeighbor> all = new LinkedHashMap<>();
    config.bgp.forEach(words -> add(all, null, words));
    config.families.forEach((family, lines) -> lines.forEach(words -> add(all, family, words)));
    List<FrrNeighbor> neighbors =
        all.values().stream()
            .filter(
                neighbor ->
                    neighbor.lines.stream()
                        .noneMatch(line -> line.words().equals(List.of("peer-group"))))
            .toList();
    neighbors.forEach(neighbor -> neighbor.group = all.get(neighbor.value("peer-group")));
    return neighbors;
  }

  private static void add(
      Map<String, FrrNeighbor> all, @Nullable Family family, List<String> line) {
    boolean negated = line.get(0).equals("no");
    List<String> words = line.subList(negated ? 1 : 0, line.size());
    int name =
        Literals.startsWith(words, "bgp", "listen", "range")
            ? 3
            : Literals.startsWith(words, "neighbor") ? 1 : -1;
    if (name > 0 && words.size() > name + 1) {
      all.computeIfAbsent(words.get(name), FrrNeighbor::new)
          .lines
          .add(new Line(family, negated, words.subList(name + 1, words.size())));
    }
  }

  /** The word after a key, which may follow {@code interface}; empty if it is not set. */
  String value(String key) {
    Line line =
        last(
            one ->
                one.words().get(0).equals(key)
                    || (one.words().get(0).equals("interface") && one.words().contains(key)));
    return line == null || line.negated() ? "" : Literals.after(line.words(), key);
  }

  boolean has(String key) {
    Line line = last(one -> one.words().get(0).equals(key));
    return line != null && !line.negated();
  }

  boolean isOn(Family family, boolean fallback, String... setting) {
    Line line = last(one -> isFor(one, family) && Literals.startsWith(one.words(), setting));
    return line == null ? fallback : !line.negated();
  }

  /** Whether any form of a setting is turned off. */
  boolean turnsOff(Family family, String key) {
    return last(one -> isFor(one, family) && one.negated() && one.words().get(0).equals(key))
        != null;
  }

  /** A range of neighbours is configured through its peer group. */
  String groupOrName() {
    return group != null && name.contains("/") ? group.name : name;
  }

  boolean isAgent() {
    return value("description").equals("pathproof");
  }

  /** {@code direction} is {@code in} or {@code out}. */
  @Nullable String routeMap(Family family, String direction) {
    Line line =
        last(
            one ->
                isFor(one, family)
                    && one.words().get(0).equals("route-map")
                    && Literals.at(one.words(), 2).equals(direction));
    return line == null || line.negated() ? null : line.words().get(1);
  }

  private static boolean isFor(Line line, Family family) {
    return Objects.requireNonNullElse(line.family(), Family.IPV4) == family;
  }

  private @Nullable Line last(Predicate<Line> wanted) {
    return Stream.concat(group == null ? Stream.empty() : group.lines.stream(), lines.stream())
        .filter(wanted)
        .reduce((earlier, later) -> later)
        .orElse(null);
  }
}
