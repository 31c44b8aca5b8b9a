package org.pathproof.agent.runtime;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.analysis.Analysis;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.locations.LocationFiles;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Text;
import org.pathproof.policy.anomaly.CheckSettings;
import org.pathproof.policy.anomaly.Replay;
import org.pathproof.policy.learning.Knowledge;
import org.pathproof.policy.learning.ModelSummary;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives each router what its checks start from: what it stored, else the baseline, else nothing.
 */
final class Learning {
  private static final Logger LOG = LoggerFactory.getLogger(Learning.class);

  private final Config config;
  private final CheckSettings checks;
  private byte @Nullable [] baseline;

  Learning(Config config) throws IOException {
    this.config = config;
    checks = checks(config);
  }

  /** With the locations read in. */
  static CheckSettings checks(Config config) throws IOException {
    return config
        .checks()
        .settings()
        .located(LocationFiles.read(config.checks().locations(), Learning::warn));
  }

  CheckSettings checks() {
    return checks;
  }

  Knowledge load(KnowledgeFile file) throws IOException {
    boolean hasBaseline = !config.checks().baseline().isEmpty();
    Knowledge stored = empty();
    if (file.readInto(stored)) {
      if (hasBaseline) {
        LOG.info(
            "the baseline is not read, since {} has been learned already; to start anew, remove"
                + " that while the agent is stopped",
            file.path());
      }
      return stored;
    }
    Knowledge fresh = empty();
    if (hasBaseline) {
      baseline = baseline != null ? baseline : readBaseline();
      fresh.decode(baseline);
      file.write(baseline);
    }
    return fresh;
  }

  private byte[] readBaseline() throws IOException {
    Knowledge knowledge = empty();
    new Analysis(
            new Replay(checks, knowledge.model(), RpkiData.EMPTY, Duration.ZERO), Learning::warn)
        .learn(config.checks().baseline());
    knowledge.model().learnFor(config.checks().periodWithBaseline());
    ModelSummary model = knowledge.model().summary();
    LOG.info(
        "the baseline has {} ASes, {} links and {} prefix owners",
        model.ases(),
        model.links(),
        model.owners());
    return knowledge.encode();
  }

  private static void warn(String text) {
    LOG.warn("{}", Text.printable(text));
  }

  private Knowledge empty() {
    return Knowledge.empty(config.checks().learning(), config.policy().remember());
  }
}
