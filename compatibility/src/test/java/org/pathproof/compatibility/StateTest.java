package org.pathproof.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.pathproof.lab.Node;
import org.pathproof.lab.Wait;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;
import org.pathproof.testkit.Octets;

/** The state folder that a release left opens whole. */
@ParameterizedClass
@MethodSource(Release.ALL)
class StateTest {
  private static final Peer NEIGHBOR = Peer.global(IpAddress.parse("192.0.2.6"));

  @Parameter Release release;

  @Test
  void itsVerdictsOverridesPauseJournalModelAndTokensHold() {
    try (ReopenedState reopened = new ReopenedState(release)) {
      Node host = reopened.host;

      assertThat(release.transcript(Promise.STATE).breaches(host))
          .as(() -> host.run("cat /var/log/agent.log"))
          .isEmpty();
      assertThat(resumeWith(host, "api.token")).isEqualTo("200");
      assertThat(resumeWith(host, "api-read.token")).isEqualTo("403");
      assertKnowsTheOwner(host);
    }
  }

  /** With the token as the release wrote it. One that is not known would get 401. */
  private static String resumeWith(Node host, String token) {
    return host.run(
        "curl -sS -o /dev/null -w '%{http_code}' -X POST -H \"Authorization: Bearer $(cat"
            + " /var/lib/copy/"
            + token
            + ")\" 127.0.0.1:9323/api/v1/resume");
  }

  private static void assertKnowsTheOwner(Node host) {
    byte[] hijack =
        Octets.concat(
            BmpMessages.initiation("edge", "a script"),
            BmpMessages.peerUp(NEIGHBOR, 65001, IpAddress.parse("192.0.2.5"), 65004),
            BmpMessages.announce(
                NEIGHBOR,
                65001,
                View.PRE,
                PathAttributes.of(AsPath.sequence(65001, 65007), NEIGHBOR.address()),
                Prefix.parse("100.64.4.0/24")));
    host.run(
        "start-service router sent bash -c 'exec 3<>/dev/tcp/127.0.0.1/11019; echo %s | base64 -d >&3; echo sent; exec cat <&3'"
            .formatted(Base64.getEncoder().encodeToString(hijack)));
    Wait.until(
        "the stored model has the route reported as a hijack of AS65005",
        () ->
            host.json("curl -sS 127.0.0.1:9323/api/v1/routes?prefix=100.64.4.0/24")
                .at("/0/alerts/0/detail")
                .asText()
                .contains("65005"));
  }
}
