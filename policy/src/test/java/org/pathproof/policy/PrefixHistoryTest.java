package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Prefix;

class PrefixHistoryTest {
  private static final String VICTIM = "20.30.0.0/16";

  private final SmallInternet net = new SmallInternet();

  private List<String> journal() {
    return net.sim.journal.stream()
        .map(
            snapshot ->
                snapshot.occasion()
                    + " "
                    + snapshot.prefix()
                    + " "
                    + snapshot.paths().stream()
                        .map(
                            path ->
                                path.path().route().attributes().asPath()
                                    + " "
                                    + path.path().verdict().state())
                        .toList())
        .toList();
  }

  @Test
  void anAlertedPrefixIsRecordedFromBeforeItsAlertUntilAnHourAfter() {
    net.announce("21.0.0.0/16", "1 3 20");
    net.announce(VICTIM, "1 3 20");
    net.withdraw(VICTIM, 1);
    net.announce(VICTIM, "1 4 30");
    net.sim.run(SmallInternet.HOUR);
    net.withdraw(VICTIM, 1);
    assertThat(journal())
        .containsExactly(
            "BEFORE 20.30.0.0/16 [1 4 30 notrequested, 2 4 30 notrequested]",
            "CHANGE 20.30.0.0/16 [1 3 20 notrequested, 2 4 30 notrequested]",
            "CHANGE 20.30.0.0/16 [2 4 30 notrequested]",
            "CHANGE 20.30.0.0/16 [1 4 30 notrequested, 2 4 30 notrequested]",
            "LAST 20.30.0.0/16 [1 4 30 notrequested, 2 4 30 notrequested]");
  }

  @Test
  void aMoreSpecificBringsItsCoveringPrefix() {
    net.announce("20.30.5.0/24", "1 3 20");
    assertThat(journal())
        .containsExactly(
            "BEFORE 20.30.5.0/24 []",
            "BEFORE 20.30.0.0/16 [1 4 30 notrequested, 2 4 30 notrequested]",
            "CHANGE 20.30.5.0/24 [1 3 20 notrequested]");
  }

  private void announceFlagged() {
    net.send(
        "21.0.0.0/16",
        Simulation.flag(SmallInternet.attributes("1 3"), Prefix.parse("21.0.0.0/16")));
  }

  @Test
  void rechecksWithTheSameResultAddNothing() {
    announceFlagged();
    net.sim.run(SmallInternet.HOUR.multipliedBy(2));
    assertThat(journal())
        .containsExactly("CHANGE 21.0.0.0/16 [1 3 pending]", "CHANGE 21.0.0.0/16 [1 3 valid]");
    assertThat(net.sim.journal.get(1).paths().get(0).told().state()).isEqualTo("valid");
  }

  @Test
  void aFullJournalDelaysNoVerdictAndLaterGetsTheLatestState() {
    net.sim.journalFull = true;
    announceFlagged();
    net.sim.run(20);
    assertThat(net.sim.feed).hasSize(1);
    net.sim.journalFull = false;
    net.sim.run(1_000);
    assertThat(journal()).containsExactly("CHANGE 21.0.0.0/16 [1 3 valid]");
  }

  @Test
  void afterALossEachFollowedPrefixIsRecordedOnceMore() {
    announceFlagged();
    net.sim.run(1_000);
    net.sim.journal.clear();
    net.sim.policy.recordAgain(net.sim.now);
    net.sim.run(SmallInternet.HOUR);
    assertThat(journal()).containsExactly("CHANGE 21.0.0.0/16 [1 3 valid]");
  }
}
