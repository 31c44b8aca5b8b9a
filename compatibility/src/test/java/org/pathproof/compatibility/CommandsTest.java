package org.pathproof.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pathproof.lab.Lab;
import org.pathproof.lab.Node;
import org.pathproof.testkit.Requirements;

/** What needs no router: flags, settings, generated configuration, and a release's keys and CA. */
@ParameterizedClass
@MethodSource(Release.ALL)
class CommandsTest {
  @Parameter Release release;
  private Lab lab;
  private Node host;

  @BeforeEach
  void install() {
    lab = release.isolatedHost();
    host = lab.node("host");
  }

  @AfterEach
  void remove() {
    if (lab != null) {
      lab.close();
    }
  }

  private String run(String script) {
    return host.run("set -e; cd " + Release.ETC + "\n" + script);
  }

  @ParameterizedTest
  @EnumSource(names = {"FLAGS", "ROUTER_CONFIG", "RPV"})
  void theAnswersAreThoseOfTheRelease(Promise promise) {
    assertThat(release.transcript(promise).breaches(host)).isEmpty();
  }

  @Test
  void anAgentRunsWithEveryKeySet() {
    assertThat(
            run(
                """
                pathproof check-config -c all-off.yaml
                pathproof check-config -c every-key.yaml
                start-service agent 'is ready' pathproof run -c every-key.yaml
                pathproof status --api https://127.0.0.1:9400 --ca-file keys/ca.pem --token-file state/api-read.token
                """))
        .contains("frr-backup", "bird-backup", "other");
  }

  @Test
  void theScriptThatMadeItsKeysStillWorks() {
    release.makeKeys(host);

    assertThat(run("cd /run; " + verify("keys/public")).lines())
        .hasSameSizeAs(run(verify("keys/public")).lines().toList());
  }

  private static String verify(String published) {
    return "pathproof rpv verify --tal keys/ca/ta.tal --repository " + published + "/rsync";
  }

  @Test
  void itsCaGoesOnIssuingAndLosesNothing() {
    List<String> before = run(verify("keys/public")).lines().toList();
    String readSession = "grep -o 'session_id=[^ >]*' keys/public/rrdp/notification.xml";
    String session = run(readSession);

    run(
        """
        pathproof rpv issue --dir keys/ca --prefix 203.0.113.0/24 --validator 203.0.113.7
        pathproof rpv publish --dir keys/ca --out keys/public
        """);

    assertThat(run(verify("keys/public")).lines())
        .hasSize(before.size() + 1)
        .containsAll(before)
        .anyMatch(line -> line.contains("203.0.113.7"));
    assertThat(run(readSession)).as("relying parties go on with deltas").isEqualTo(session);
  }

  @Test
  void itsCertificatesAreServedAndItsLabCaIssuesMore() {
    Requirements.program("openssl");
    assertThat(
            run(
                """
                pathproof cert issue --ca-cert keys/ca.pem --ca-key keys/ca.key --address 192.0.2.1 --cert new.pem --key new.key
                openssl verify -CAfile keys/ca.pem new.pem
                start-service validator 'is ready' pathproof serve --listen 127.0.0.1:443 --cert keys/server.pem \
                  --key keys/server.key --max-connections 10 --max-connections-per-source 5 --rate 10 --rate-per-source 5
                openssl s_client -connect 127.0.0.1:443 -CAfile keys/ca.pem -verify_ip 203.0.113.1 -brief || true
                """))
        .contains("new.pem: OK", "Verification: OK");
  }
}
