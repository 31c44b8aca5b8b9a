package org.pathproof.agent.runtime;

import java.io.IOException;
import org.pathproof.agent.config.Config;
import org.pathproof.policy.anomaly.CheckSettings;
import org.pathproof.policy.learning.Knowledge;

/**
 * Gives each router what its checks start from: what it stored, else the baseline, else nothing.
 */
final class Learning {
  private final Config config;
  private final CheckSettings checks;

  Learning(Config config) throws IOException {
    this.config = config;
    checks = config.checks().settings();
  }

  CheckSettings checks() {
    return checks;
  }

  Knowledge load(KnowledgeFile file) throws IOException {
    Knowledge stored = empty();
    return file.readInto(stored) ? stored : empty();
  }

  private Knowledge empty() {
    return Knowledge.empty(config.checks().learning(), config.policy().remember());
  }
}
