package org.pathproof.agent;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.state.ModelFile;
import org.pathproof.checks.CheckSettings;
import org.pathproof.checks.learning.LearnedState;
import org.pathproof.checks.learning.ModelSummary;
import org.pathproof.checks.locations.LocationFiles;
import org.pathproof.config.Config;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Text;
import org.pathproof.policy.alerts.Replay;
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

  LearnedState load(ModelFile file) throws IOException {
    boolean hasBaseline = !config.checks().baseline().isEmpty();
    LearnedState stored = empty();
    if (file.readInto(stored)) {
      if (hasBaseline) {
        LOG.info(
            "the baseline is not read, since {} has been learned already; to start anew, remove"
                + " that while the agent is stopped",
            file.path());
      }
      return stored;
    }
    LearnedState fresh = empty();
    if (hasBaseline) {
      baseline = baseline != null ? baseline : readBaseline();
      fresh.decode(baseline);
      file.write(baseline);
    }
    return fresh;
  }

  private byte[] readBaseline() throws IOException {
    LearnedState learned = empty();
    new Analysis(new Replay(checks, learned.model(), RpkiData.EMPTY, Duration.ZERO), Learning::warn)
        .learn(config.checks().baseline());
    learned.model().learnFor(config.checks().periodWithBaseline());
    ModelSummary model = learned.model().summary();
    LOG.info(
        "the baseline has {} ASes, {} links and {} prefix owners",
        model.ases(),
        model.links(),
        model.owners());
    return learned.encode();
  }

  private static void warn(String text) {
    LOG.warn("{}", Text.printable(text));
  }

  private LearnedState empty() {
    return LearnedState.empty(config.checks().learning(), config.policy().remember());
  }
}
