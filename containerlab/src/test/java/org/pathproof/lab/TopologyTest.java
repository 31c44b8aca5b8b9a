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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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

  @Test
  void theRunnerRefusesWhatItCannotHonour(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("lab.clab.yml"), "topology: {nodes: {a: {ports: ['80:80']}}}");
    assertThatThrownBy(() -> Topology.read(file)).hasMessageContaining("cannot honour 'ports'");
  }
}
