package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.journal.json.Json;
import org.pathproof.testkit.Requirements;

class MetricsTest extends BusyFixture {
  private static final Path CONTRIB = Requirements.projectRoot().resolve("contrib/monitoring");
  private static final Pattern SELECTOR =
      Pattern.compile("\\b((?:pathproof|jvm|process)_[a-z0-9_]+)(?:\\{([^}]*)})?");
  private static final Pattern MATCHER = Pattern.compile("([a-z]+)(=~|!=|=)\"([^\"]*)\"");

  /** Prometheus adds these. */
  private static final Set<String> TARGET_LABELS = Set.of("job", "instance");

  private static void promtool(String input, String... arguments)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(Requirements.program("promtool").toString()),
                        Stream.of(arguments))
                    .toList())
            .directory(CONTRIB.toFile())
            .redirectErrorStream(true)
            .start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }

  private static List<String> expressions(String file) throws IOException {
    return new YAMLMapper().readTree(CONTRIB.resolve(file).toFile()).findValuesAsText("expr");
  }

  @Test
  void theyTellWhatHappenedUnderTheNamesThatOthersUse() throws IOException {
    String answer = get("/metrics");
    assertThat(answer).contains("content-type: text/plain; version=0.0.4");
    List<String> lines = body(answer).lines().toList();
    String upstream = "{asn=\"1299\",distinguisher=\"0\",neighbor=\"192.0.2.2\",router=\"edge\"}";
    assertThat(lines)
        .contains(
            "pathproof_paths{router=\"edge\",state=\"invalid\"} 1.0",
            "pathproof_paths{router=\"edge\",state=\"notrequested\"} 3.0",
            "pathproof_router_connected{router=\"core\"} 0.0",
            "pathproof_incidents_open 1.0",
            "pathproof_first_verdict_seconds_count{router=\"edge\"} 2",
            "pathproof_neighbor_rtt_median_seconds" + upstream + " 0.012",
            "pathproof_neighbor_probe_failure_ratio" + upstream + " 0.0",
            "pathproof_neighbor_up{asn=\"3356\",distinguisher=\"0\",neighbor=\"192.0.2.10\",router=\"edge\"}"
                + " 0.0");
    assertThat(lines)
        .filteredOn(line -> line.startsWith("pathproof_input_age_seconds"))
        .allSatisfy(
            line ->
                assertThat(Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .isBetween(0.0, 600.0))
        .extracting(line -> line.split("\"", -1)[1])
        .containsExactlyInAnyOrder("configuration", "vrps", "routes");
    for (String file : List.of("alerts.yml", "grafana-dashboard.json")) {
      assertThat(expressions(file)).hasSizeGreaterThan(10);
      expressions(file).stream()
          .flatMap(expression -> SELECTOR.matcher(expression).results())
          .forEach(selector -> assertSelects(selector, lines));
    }
    String manual =
        Files.readString(Requirements.projectRoot().resolve("docs/reference/monitoring.md"));
    assertThat(lines)
        .filteredOn(line -> line.startsWith("# TYPE "))
        .allSatisfy(
            line ->
                assertThat(manual)
                    .contains("`" + line.split(" ", -1)[2].replace("pathproof_", "") + "`"));
  }

  private static void assertSelects(MatchResult selector, List<String> lines) {
    String name = selector.group(1);
    assertThat(lines)
        .as(name)
        .anyMatch(line -> line.startsWith("# TYPE " + name.replace("_bucket", "") + " "));
    MATCHER
        .matcher(Objects.requireNonNullElse(selector.group(2), ""))
        .results()
        .filter(label -> !TARGET_LABELS.contains(label.group(1)))
        .map(
            label ->
                label.group(1) + "=\"" + (label.group(2).equals("=") ? label.group(3) + "\"" : ""))
        .forEach(
            label ->
                assertThat(lines)
                    .as(selector.group())
                    .anyMatch(line -> line.startsWith(name + "{") && line.contains(label)));
  }

  @Test
  void promtoolAcceptsThemAndTheExamples() throws IOException, InterruptedException {
    promtool(body(get("/metrics")), "check", "metrics");
    promtool("", "check", "config", "prometheus.yml");
    promtool("", "test", "rules", "alerts-test.yml");
    ObjectNode dashboard = Json.object();
    ArrayNode rules =
        dashboard.putArray("groups").addObject().put("name", "panels").putArray("rules");
    expressions("grafana-dashboard.json")
        .forEach(
            expression ->
                rules
                    .addObject()
                    .put("record", "panel" + rules.size())
                    .put("expr", expression.replace("$__rate_interval", "1m")));
    promtool(
        "",
        "check",
        "rules",
        Files.writeString(folder.resolve("panels.yml"), dashboard.toString()).toString());
  }
}
