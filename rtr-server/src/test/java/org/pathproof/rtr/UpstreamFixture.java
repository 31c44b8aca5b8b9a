package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.pathproof.model.Aspa;
import org.pathproof.model.RouterKey;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Vrp;

/** A server, and a client whose data can be awaited. */
abstract class UpstreamFixture extends ServerFixture {
  RtrUpstream upstream;

  static List<Object> contents(RpkiData data) {
    return List.of(data.vrps().stream().toList(), data.aspas(), data.routerKeys());
  }

  void awaitData(List<Vrp> vrps, Collection<Aspa> aspas, Collection<RouterKey> keys) {
    List<Object> expected = contents(RpkiData.of(vrps, aspas, keys));
    eventually(
        () ->
            upstream.snapshot() != null
                && contents(upstream.snapshot().data()).equals(expected)
                && upstream.problem() == null);
  }

  void awaitProblem(String text) {
    await()
        .pollInterval(Duration.ofMillis(2))
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(() -> assertThat(upstream.problem()).contains(text));
  }

  @AfterEach
  void closeUpstream() {
    if (upstream != null) {
      upstream.close();
    }
  }
}
