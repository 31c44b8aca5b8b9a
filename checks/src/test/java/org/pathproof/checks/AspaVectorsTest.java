package org.pathproof.checks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pathproof.model.AsPath;
import org.pathproof.model.Aspa;
import org.pathproof.model.NeighborSettings;
import org.pathproof.testkit.Requirements;

/** The examples of the draft's authors, in which ASes are letters. */
class AspaVectorsTest {
  private static long asn(String name) {
    return name.equals("AS0") ? 0 : name.charAt(0);
  }

  @Test
  void everyExampleGivesItsPublishedResult() throws IOException {
    JsonNode vectors =
        new ObjectMapper().readTree(Requirements.data("topology/aspa-vectors.json").toFile());
    Map<Long, Aspa> aspas = new HashMap<>();
    for (var entry : vectors.get("aspas").properties()) {
      aspas.put(
          asn(entry.getKey()),
          new Aspa(
              asn(entry.getKey()),
              entry.getValue().valueStream().map(provider -> asn(provider.asText())).toList()));
    }
    assertThat(vectors.get("cases")).hasSize(19);
    for (JsonNode example : vectors.get("cases")) {
      long[] path = example.get("path").valueStream().mapToLong(hop -> asn(hop.asText())).toArray();
      NeighborSettings.Role role =
          example.get("direction").asText().equals("upstream")
              ? NeighborSettings.Role.CUSTOMER
              : NeighborSettings.Role.PROVIDER;
      assertThat(
              AspaVerification.verify(AsPath.sequence(path), path[0], role, aspas)
                  .outcome()
                  .toString())
          .as("%s", example)
          .isEqualToIgnoringCase(example.get("result").asText());
    }
  }
}
