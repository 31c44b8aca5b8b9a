package org.pathproof.lab;

import static org.pathproof.lab.RouterSoftware.BIRD_3_TESTING;
import static org.pathproof.lab.RouterSoftware.FRR_TESTING;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The routers on which a test class runs, for {@code @MethodSource}. What is the router's behaviour
 * runs on each of its kind, and what is the agent's on the newest.
 */
final class Routers {
  private static final String SOURCE = "org.pathproof.lab.Routers#";
  static final String ALL = SOURCE + "all";
  static final String EACH_FRR = SOURCE + "eachFrr";
  static final String EACH_BIRD = SOURCE + "eachBird";
  static final String NEWEST = SOURCE + "newest";
  static final String NEWEST_FRR = SOURCE + "newestFrr";

  static final String OLDEST_AND_NEWEST_FRR = SOURCE + "oldestAndNewestFrr";

  private Routers() {}

  static List<RouterSoftware> all() {
    return named().orElse(List.of(RouterSoftware.values()));
  }

  static List<RouterSoftware> eachFrr() {
    return all().stream().filter(router -> !router.isBird()).toList();
  }

  static List<RouterSoftware> eachBird() {
    return all().stream().filter(RouterSoftware::isBird).toList();
  }

  static List<RouterSoftware> newest() {
    return named().orElse(List.of(FRR_TESTING, BIRD_3_TESTING));
  }

  static List<RouterSoftware> oldestAndNewestFrr() {
    return named().orElse(List.of(RouterSoftware.FRR_8, FRR_TESTING)).stream()
        .filter(router -> !router.isBird())
        .toList();
  }

  static List<RouterSoftware> newestFrr() {
    return newest().stream().filter(router -> !router.isBird()).toList();
  }

  /** As in {@code -Dpathproof.routers=frr10,bird}. */
  private static Optional<List<RouterSoftware>> named() {
    return Optional.ofNullable(System.getProperty("pathproof.routers"))
        .map(labels -> Stream.of(labels.split(",", -1)).map(Routers::labelled).toList());
  }

  private static RouterSoftware labelled(String label) {
    return Stream.of(RouterSoftware.values())
        .filter(router -> router.toString().equals(label))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no router is named " + label));
  }
}
