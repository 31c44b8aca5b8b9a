package org.pathproof.agent.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.checks.learning.LearnedState;
import org.pathproof.checks.learning.LearningSettings;

class ModelFileTest {
  @Test
  void aDamagedModelIsWarnedOfUntilItIsRemoved(@TempDir Path folder) throws IOException {
    LearnedState learned = LearnedState.empty(LearningSettings.DEFAULTS, Duration.ZERO);
    ModelFile file = new ModelFile(folder, "edge");
    file.write(new byte[100]);
    assertThat(file.readInto(learned)).isFalse();
    file.write(learned.encode());
    assertThat(file.problem()).contains("learning began anew", "edge.bin.damaged");
    Files.delete(folder.resolve("models/edge.bin.damaged"));
    assertThat(file.problem()).isNull();
  }
}
