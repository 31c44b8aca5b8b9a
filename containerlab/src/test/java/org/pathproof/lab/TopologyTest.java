package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.testkit.Requirements;

class TopologyTest {
  @Test
  void theFileIsValidByContainerlabsSchema() throws IOException {
    JsonNode schemaFile =
        new ObjectMapper().readTree(Requirements.data("schema/clab.schema.json").toFile());
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(schemaFile);
    ObjectNode topology = (ObjectNode) new YAMLMapper().readTree(Lab.TOPOLOGY.toFile());
    assertThat(schema.validate(topology)).isEmpty();

    topology.withObject("/topology/nodes/edge").put("bindz", "x");
    assertThat(schema.validate(topology)).isNotEmpty();
  }

  /** FRR reads the hold time when a neighbour is made, and waits that long for its first OPEN. */
  @ParameterizedTest
  @ValueSource(
      strings = {"pathproof.clab.yml", "src/test/resources/remote-agent/topology.clab.yml"})
  void everyFrrGivesUpASilentConnectionWellBeforeTheLabDoes(String file) throws IOException {
    List<Path> configs =
        Topology.read(Checkout.file("containerlab/" + file)).nodes().stream()
            .flatMap(node -> Stream.ofNullable(node.files().get("/etc/frr/frr.conf")))
            .toList();
    assertThat(configs).isNotEmpty();
    for (Path config : configs) {
      String beforeNeighbors = Files.readString(config).split("\n neighbor ", -1)[0];
      Matcher timers = Pattern.compile("timers bgp \\d+ (\\d+)").matcher(beforeNeighbors);
      assertThat(timers.find()).as("%s sets a hold time", config).isTrue();
      assertThat(Long.parseLong(timers.group(1))).isBetween(3L, Wait.PATIENCE.toSeconds() / 2);
    }
  }

  @Test
  void theRunnerRefusesWhatItCannotHonour(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("lab.clab.yml"), "topology: {nodes: {a: {ports: ['80:80']}}}");
    assertThatThrownBy(() -> Topology.read(file)).hasMessageContaining("cannot honour 'ports'");
  }
}
