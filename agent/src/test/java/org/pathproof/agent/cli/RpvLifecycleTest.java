package org.pathproof.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** RPV objects come and go while the route stays as it is. */
class RpvLifecycleTest extends AgentFixture {
  private static final String PREFIX = "203.0.113.0/24";

  @Override
  Path configure(String bmpSettings) throws IOException {
    return Files.writeString(
        folder.resolve("pathproof.yaml"),
        """
        state-dir: state
        bmp: {listen: "%s"}
        api: {listen: "%s"}
        probe: {enabled: false}
        rpki: {tals: [ca/ta.tal], repository: public/rsync, refresh: 200ms}
        routers: [{name: edge, kind: frr, asn: 65004, address: %s, rtr: off}]
        """
            .formatted(bmp, api, EDGE));
  }

  /** Runs one command on the CA, publishes, and returns what the command printed. */
  private String rpv(String command) {
    Outcome outcome =
        Outcome.of((Object[]) ("rpv " + command + " --dir " + folder.resolve("ca")).split(" ", -1));
    assertThat(outcome.code()).as(outcome.err()).isZero();
    assertThat(
            Outcome.of(
                    "rpv",
                    "publish",
                    "--dir",
                    folder.resolve("ca"),
                    "--out",
                    folder.resolve("public"))
                .code())
        .isZero();
    return outcome.out();
  }

  private void awaitAskedBy(String sourceAndValidator) {
    eventually(
        () ->
            assertThat(list("routes", "source", "validator")).containsExactly(sourceAndValidator));
  }

  @Test
  void aNewObjectOutranksTheCommunityUntilItIsRevoked() throws IOException {
    rpv("init --resources " + PREFIX + " --rsync-uri rsync://holder.example/repo/");
    start();
    connect(EDGE, bmp, Reported.FIRST.flagged());
    patiently().until(agent::isReady);
    awaitAskedBy("community 203.0.113.1");

    Matcher name =
        Pattern.compile("\\w+\\.rpv")
            .matcher(rpv("issue --prefix " + PREFIX + " --validator 203.0.113.7"));
    assertThat(name.find()).isTrue();
    awaitAskedBy("rpv 203.0.113.7");

    rpv("revoke " + name.group());
    awaitAskedBy("community 203.0.113.1");
  }
}
