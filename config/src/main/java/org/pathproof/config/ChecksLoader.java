package org.pathproof.config;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.AllowRule;
import org.pathproof.checks.CheckMode;
import org.pathproof.checks.CheckSettings;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.learning.LearningSettings;
import org.pathproof.model.Prefix;

/** Reads the {@code checks} and {@code learning} sections. */
final class ChecksLoader {
  private static final int MOST_ALLOW_RULES = 100_000;

  private ChecksLoader() {}

  static ChecksConfig load(Setting checks, Setting learning) {
    checks.withKeys(
        Stream.concat(
                AlertKind.CHECKS.stream().map(Values::label),
                Stream.of("allow", "locations", "coarsest-location-km"))
            .toArray(String[]::new));
    learning.withKeys(
        "baseline", "period", "trust-after", "accept-after", "transfer-after", "forget-after");
    Map<AlertKind, CheckMode> modes = new EnumMap<>(AlertKind.class);
    for (AlertKind check : AlertKind.CHECKS) {
      Setting mode = checks.get(check.toString());
      modes.put(
          check, mode.isOff() ? CheckMode.OFF : mode.or("alert", Values.choice(CheckMode.class)));
    }
    List<Path> locations = files(checks.get("locations"), "locations.csv");
    if (modes.get(AlertKind.DISTANCE) == CheckMode.ENFORCE && locations.isEmpty()) {
      throw checks
          .get("distance")
          .error("this check needs to know where ASes are; add checks.locations");
    }
    List<Setting> allowed = checks.get("allow").items();
    if (allowed.size() > MOST_ALLOW_RULES) {
      throw checks
          .get("allow")
          .error("the limit is " + MOST_ALLOW_RULES + " rules; use covering prefixes");
    }
    return new ChecksConfig(
        new CheckSettings(
            modes,
            allowed.stream().map(ChecksLoader::rule).toList(),
            Map.of(),
            checks
                .get("coarsest-location-km")
                .or(String.valueOf(CheckSettings.DEFAULT_COARSEST_KM), Values.integer(0, 20_000))),
        locations,
        learning(learning),
        files(learning.get("baseline"), "table.mrt"),
        duration(learning.get("period"), "0s", Duration.ZERO));
  }

  private static List<Path> files(Setting list, String example) {
    return list.items().stream().map(item -> item.required(example, item::existingFile)).toList();
  }

  private static LearningSettings learning(Setting learning) {
    LearningSettings usual = LearningSettings.DEFAULTS;
    Setting accept = learning.get("accept-after");
    return new LearningSettings(
        duration(learning.get("period"), "0s", usual.period()),
        duration(learning.get("trust-after"), "1s", usual.trustAfter()),
        accept.isOff() ? null : duration(accept, "1s", requireNonNull(usual.acceptAfter())),
        duration(learning.get("transfer-after"), "1s", usual.transferAfter()),
        duration(learning.get("forget-after"), "1s", usual.forgetAfter()));
  }

  private static Duration duration(Setting setting, String least, Duration fallback) {
    return Objects.requireNonNullElse(setting.optional(Values.duration(least, "3650d")), fallback);
  }

  private static AllowRule rule(Setting item) {
    item.withKeys("check", "prefix", "origin", "link");
    AllowRule rule =
        new AllowRule(
            item.get("check").optional(Values.choice(AlertKind.CHECKS)),
            item.get("prefix").optional(Prefix::parse),
            item.get("origin").optional(Values::asn),
            link(item.get("link")));
    if (rule.prefix() == null && rule.origin() == null && rule.link() == null) {
      throw item.error("this would allow every route; give a prefix, an origin or a link");
    }
    return rule;
  }

  private static AllowRule.@Nullable Link link(Setting link) {
    if (!link.isSet()) {
      return null;
    }
    List<Long> ends =
        link.items().stream().map(end -> end.required("64500", Values::asn)).distinct().toList();
    if (ends.size() != 2) {
      throw link.error("a link is two different AS numbers, like [64500, 64501]");
    }
    return new AllowRule.Link(ends.get(0), ends.get(1));
  }
}
