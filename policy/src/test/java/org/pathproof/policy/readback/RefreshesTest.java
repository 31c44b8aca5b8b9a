package org.pathproof.policy.readback;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.policy.settings.FeedSettings;

class RefreshesTest implements Means {
  private static final IpAddress ONE = IpAddress.parse("192.0.2.2");
  private static final IpAddress TWO = IpAddress.parse("2001:db8::2");

  private final List<List<IpAddress>> runs = new ArrayList<>();
  private Refreshes refreshes = new Refreshes(FeedSettings.Refresh.EACH_NEIGHBOR, this);
  private Link link = new Link(true, 1, Long.MAX_VALUE, false);
  private boolean running;
  private boolean ends = true;
  private String error;
  private long now = 1_000_000;

  @Override
  public Link link() {
    return link;
  }

  @Override
  public void announce(Prefix prefix, PathAttributes route) {
    throw new AssertionError("a refresh announces nothing");
  }

  @Override
  public void refresh(List<IpAddress> neighbors) {
    assertThat(running).isFalse();
    running = true;
    runs.add(neighbors);
  }

  private void run(long millis) {
    for (long end = now + millis; now < end; now += 50) {
      if (running && ends) {
        running = false;
        refreshes.ended(error, now);
      }
      refreshes.advance(() -> List.of(ONE, TWO), now);
    }
  }

  @Test
  void requestsWaitForTheFeedAndForSteeringAndThenRunOnceForEachNeighbor() {
    for (int i = 0; i < 1_000; i++) {
      refreshes.published(true, List.of(ONE, TWO), now);
    }
    for (Link behind : List.of(new Link(false, 0, 1_000, false), new Link(true, 1, 1_000, true))) {
      link = behind;
      run(2_000);
    }
    assertThat(runs).isEmpty();
    link = new Link(true, 1, 1_000, false);
    run(60_000);
    assertThat(runs).containsExactly(List.of(ONE), List.of(TWO));
  }

  @Test
  void aRefreshWaitsUntilTheRouterHasTheChangeButNotForAnotherClient() {
    link = new Link(true, 1, 0, false);
    refreshes.published(true, List.of(ONE), now);
    run(5_000);
    assertThat(runs).isEmpty();
    link = new Link(true, 2, 0, false);
    run(2_000);
    assertThat(runs).containsExactly(List.of(ONE));
  }

  @Test
  void aCommandThatNamesNoNeighborRunsOnceForAll() {
    refreshes = new Refreshes(FeedSettings.Refresh.ALL_AT_ONCE, this);
    refreshes.request(List.of(ONE, TWO), now);
    run(60_000);
    assertThat(runs).containsExactly(List.of(ONE, TWO));
  }

  @Test
  void aChangeDuringTheCommandRunsItAgain() {
    ends = false;
    refreshes.request(List.of(ONE), now);
    run(1_000);
    refreshes.request(List.of(ONE), now);
    ends = true;
    run(60_000);
    assertThat(runs).hasSize(2);
  }

  @Test
  void aFailingCommandIsReportedAndRetriedEverMoreSeldom() {
    error = "no such peer";
    refreshes.request(List.of(ONE), now);
    run(60_000);
    assertThat(refreshes.status()).isEqualTo(new Refreshes.Status(6, 6, 1, error));
    error = null;
    run(60_000);
    assertThat(refreshes.status()).isEqualTo(new Refreshes.Status(7, 6, 0, null));
  }

  @Test
  void aRestartOwesOnlyWhatWasLeftUnlessTheRouterOrTheRpkiHasChanged() {
    for (int variant = 0; variant < 3; variant++) {
      runs.clear();
      refreshes = new Refreshes(FeedSettings.Refresh.ALL_AT_ONCE, this);
      refreshes.resume(new Refreshes.Owed(7, List.of(ONE)));
      refreshes.vrpsChanged(variant == 1 ? 8 : 7);
      refreshes.routerSynced(variant != 2, now);
      run(60_000);
      assertThat(runs).containsExactly(variant == 0 ? List.of(ONE) : List.of(ONE, TWO));
    }
  }
}
