package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.cli.Reported.FIRST;
import static org.pathproof.cli.Reported.SECOND;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.pathproof.testkit.BmpMessages;

/** Overrides, pause and resume, on two routers that have the same routes. */
class EnforcementTest extends AgentFixture {
  private static final String PREFIX = "203.0.113.0/24";

  private void startWithRoutes() throws IOException {
    start();
    connect(EDGE, bmp, FIRST.flagged(), SECOND.flagged());
    connect(CORE, bmp, FIRST.flagged());
    awaitRoutes(3);
  }

  private void awaitRecords(int count) {
    eventually(() -> assertThat(status().at("/routers/0/rtr/records").asInt()).isEqualTo(count));
  }

  @Test
  void anOverrideCoversWhatItNamesUntilItIsCleared() throws IOException {
    startWithRoutes();
    assertThat(
            cli("override "
                    + PREFIX
                    + " --state valid --for 1h --router edge --peer 192.0.2.6 --note drain")
                .text())
        .startsWith("1 path of " + PREFIX + ": valid until");
    assertThat(list("routes", "router", "peer", "state"))
        .containsExactly(
            "edge 192.0.2.2 pending", "edge 192.0.2.6 valid", "core 192.0.2.2 pending");
    assertThat(list("override", "router", "peer", "state", "note"))
        .containsExactly("edge 192.0.2.6 valid drain");
    awaitRecords(1);

    assertThat(cli("override " + PREFIX + " --clear").text()).contains("Cleared 1 override");
    awaitRecords(0);
    cli("override " + PREFIX + " --clear").assertFailed(1, "no such override");
  }

  @Test
  void anOverrideEndsByItself() throws IOException {
    startWithRoutes();
    assertThat(
            cli("override " + PREFIX + " --state invalid --for 200ms --json")
                .json()
                .get("paths")
                .asInt())
        .isEqualTo(3);
    eventually(() -> assertThat(list("override", "prefix")).isEmpty());
    assertThat(list("routes", "state")).containsOnly("pending");
  }

  @Test
  void aBadOverrideSaysWhatIsWrong() throws IOException {
    startWithRoutes();
    cli("override " + PREFIX + " --state valid").assertFailed(2, "say when");
    cli("override " + PREFIX + " --state pending --for 1h").assertFailed(2, "valid, invalid");
    cli("override " + PREFIX + " --state valid --until 2001-01-01T00:00Z")
        .assertFailed(2, "in the future");
    cli("override " + PREFIX + " --state valid --until tomorrow").assertFailed(2, "with a zone");
    cli("override 192.0.2.0/24 --state valid --for 1h").assertFailed(1, "no verdict to override");
  }

  @Test
  void aPauseEmptiesTheFeedAndOutlastsARestart() throws IOException {
    startWithRoutes();
    assertThat(cli("override " + PREFIX + " --state invalid --for 1h").code()).isZero();
    awaitRecords(1);
    assertThat(cli("pause").text()).startsWith("Paused");
    awaitRecords(0);
    assertThat(cli("explain " + PREFIX).text()).contains("enforcement is paused");
    assertThat(cli("resume").text()).startsWith("Resumed");
    awaitRecords(1);

    assertThat(cli("pause").code()).isZero();
    agent.close();
    start();
    assertThat(cli("status").text()).contains("PAUSED");
  }

  @Test
  void aNewerFrrWithoutARefreshCommandIsWarnedOf() throws IOException {
    start();
    connect(EDGE, bmp, BmpMessages.initiation("edge", "FRRouting 8.4.4"), FIRST.flagged());
    awaitRoutes(1);
    assertThat(cli("status").text()).doesNotContain("refresh");
    connect(EDGE, bmp, BmpMessages.initiation("edge", "FRRouting 10.3"));
    eventually(() -> assertThat(cli("status").text()).contains("add 'refresh: [vtysh"));
  }
}
