package org.pathproof.agent.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.policy.learning.Knowledge;
import org.pathproof.policy.learning.LearningSettings;

class KnowledgeFileTest {
  @Test
  void aDamagedModelIsWarnedOfUntilItIsRemoved(@TempDir Path folder) throws IOException {
    Knowledge knowledge = Knowledge.empty(LearningSettings.DEFAULTS, Duration.ZERO);
    KnowledgeFile file = new KnowledgeFile(folder, "edge");
    file.write(new byte[100]);
    assertThat(file.readInto(knowledge)).isFalse();
    file.write(knowledge.encode());
    assertThat(file.problem()).contains("learning began anew", "edge.bin.damaged");
    Files.delete(folder.resolve("models/edge.bin.damaged"));
    assertThat(file.problem()).isNull();
  }
}
