package org.pathproof.api.status;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.AttestationReport;
import org.pathproof.bgp.speaker.SessionStatus;
import org.pathproof.bmp.BmpStats;
import org.pathproof.checks.learning.ModelSummary;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.Values;
import org.pathproof.model.State;
import org.pathproof.rtr.RtrClient;
import org.pathproof.rtr.RtrStatus;

/** One router. A connection that it does not have is null. */
public record RouterStatus(
    String name,
    String kind,
    String address,
    long asn,
    @Nullable String software,
    boolean connected,
    int neighborsUp,
    int routes,
    int staleRoutes,
    String input,
    int steered,
    Steering steering,
    int overrides,
    int alerts,
    Model model,
    Map<State, Integer> verdicts,
    @Nullable BmpStats bmp,
    @JsonIgnoreProperties("addPath") @Nullable SessionStatus bgp,
    @Nullable Refresh refresh,
    @Nullable Rtr rtr,
    @Nullable AttestationReport attestation) {
  public record Model(
      int ases, int links, int core, int owners, boolean learning, long learningSecondsLeft) {
    static Model of(ModelSummary model) {
      Duration left = model.learningLeft();
      return new Model(
          model.ases(),
          model.links(),
          model.core(),
          model.owners(),
          left != null,
          left == null ? 0 : left.toSeconds());
    }
  }

  /** {@code unchecked} is what has to be taken on trust, and why. */
  public record Steering(
      String way,
      int wanted,
      int confirmed,
      int stuck,
      int declined,
      long retries,
      @Nullable String unchecked) {}

  public record Refresh(long runs, long failures, int waiting, @Nullable String lastError) {}

  public record Rtr(
      String listen,
      boolean served,
      long serial,
      int records,
      int queued,
      @Nullable String lastError,
      List<RtrClient> clients) {
    static Rtr of(RouterConfig.Rtr config, RtrStatus feed) {
      return new Rtr(
          Values.format(config.listen()),
          feed.ready(),
          feed.serial(),
          feed.records(),
          feed.queued(),
          feed.lastError(),
          feed.clients());
    }
  }
}
