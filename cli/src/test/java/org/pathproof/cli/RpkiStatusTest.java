package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class RpkiStatusTest extends AgentFixture {
  @Override
  Path configure(String bmpSettings) throws IOException {
    return configureWith(
        """
        rpki: {vrps: [absent.json, good.json]}
        routers: [{name: edge, kind: frr, asn: 65004, address: %s, rtr: off}]
        """
            .formatted(EDGE));
  }

  @Test
  void eachSourcesLineShowsWhetherItIsWell() throws IOException {
    Files.writeString(
        folder.resolve("good.json"),
        """
        {"roas": [{"prefix": "203.0.113.0/24", "maxLength": 24, "asn": 65005}]}
        """);
    start();
    eventually(
        () ->
            assertThat(cli("status").text())
                .contains("absent.json: not in use, 0 VRPs; see the warning below\n")
                .containsPattern("good.json: in use, 1 VRP, as of [-0-9]+T[:0-9]+Z\n"));
  }
}
