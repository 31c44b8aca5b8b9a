package org.pathproof.compatibility;

import static org.pathproof.lab.Network.AGENT_CONFIG;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.pathproof.lab.Lab;
import org.pathproof.lab.Node;
import org.pathproof.testkit.Requirements;

/** An agent that starts, by its own clock, just after a release has left its state folder. */
final class ReopenedState implements AutoCloseable {
  private final Lab lab;
  final Node host;

  ReopenedState(Release release) {
    Stream.of("faketime", "rtrdump").forEach(Requirements::program);
    lab = release.isolatedHost();
    host = lab.node("host");
    release.configure(host, "frr.yaml");
    release.unpack("state.tar.gz", host, "/var/lib");
    // Whatever the agent knows of owners then comes from the stored model.
    host.run(
        "cp -r /var/lib/pathproof /var/lib/copy && sed -i 's/{baseline: .*}/{period: 0s}/' "
            + AGENT_CONFIG);
    // Or the incidents would close for want of a router.
    host.edit(AGENT_CONFIG, "close-after: 1s", "close-after: 1h");
    Instant stopped = Instant.parse(host.run("cat /var/lib/stopped-at").strip());
    long behind = Duration.between(stopped.plusSeconds(30), Instant.now()).toSeconds();
    // Verdicts last minutes, and overrides a year at most. Java needs its monotonic clock true.
    host.run(
        "FAKETIME_DONT_FAKE_MONOTONIC=1 FAKETIME_FORCE_MONOTONIC_FIX=0 start-service agent 'is"
            + " ready'"
            + " faketime -m -f %+d pathproof run".formatted(-behind));
  }

  @Override
  public void close() {
    lab.close();
  }
}
