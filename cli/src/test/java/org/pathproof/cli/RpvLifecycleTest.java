package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.View;
import org.pathproof.rpki.ca.CaFolder;
import org.pathproof.rpki.ca.CertificateAuthority;
import org.pathproof.rpki.ca.Keys;
import org.pathproof.rpki.object.PrefixRange;
import org.pathproof.rpki.object.RpvContent;
import org.pathproof.rpki.rp.RelyingPartySettings;

/** RPV objects come and go while the route stays as it is. */
class RpvLifecycleTest extends AgentFixture {
  private static final String PREFIX = "203.0.113.0/24";
  private static final Duration DAY = Duration.ofDays(1);
  private static final RpvContent RPV =
      new RpvContent(IpAddress.parse("203.0.113.7"), List.of(PrefixRange.parse(PREFIX)));
  private static final KeyPair CA_KEY = Keys.rsa();
  private static final KeyPair OBJECT_KEY = Keys.rsa();

  private HttpServer web;
  private CertificateAuthority ca;
  private String source = "allow-private: true";
  private volatile boolean hang;
  private volatile boolean hanging;

  @Override
  Path configure(String bmpSettings) throws IOException {
    return configureWith(
        """
        rpki: {tals: [ca/ta.tal], %s, refresh: 100ms}
        routers: [{name: edge, kind: frr, asn: 65004, address: %s, rtr: off}]
        """
            .formatted(source, EDGE));
  }

  @BeforeEach
  void openRepository() throws IOException {
    web = HttpServer.create(new InetSocketAddress(IpAddress.parse(EDGE).toInetAddress(), 0), 0);
    web.createContext("/", this::serve);
    web.start();
    String host = EDGE + ":" + web.getAddress().getPort();
    Path dir = folder.resolve("ca");
    CaFolder.create(
        dir,
        List.of(PREFIX),
        "rsync://" + host + "/repo/",
        "http://" + host + "/rrdp/",
        RelyingPartySettings.DEFAULT_RPV_OID,
        Instant.now(),
        DAY,
        () -> CA_KEY);
    ca = CertificateAuthority.open(dir, () -> OBJECT_KEY);
    publish();
  }

  @AfterEach
  void closeRepository() throws IOException {
    if (agent != null) {
      agent.close();
      agent = null;
    }
    hang = false;
    web.stop(0);
    ca.close();
  }

  /** While it hangs it trickles, so that the agent does not give up on it for its silence. */
  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(200, 0);
      while (hang) {
        hanging = true;
        exchange.getResponseBody().write(' ');
        exchange.getResponseBody().flush();
        LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
      }
      Files.copy(
          folder.resolve("public" + exchange.getRequestURI().getPath()),
          exchange.getResponseBody());
    }
  }

  private void publish() throws IOException {
    ca.publish(folder.resolve("public"), Instant.now(), DAY);
  }

  private void awaitAskedBy(String sourceAndValidator) {
    eventually(
        () ->
            assertThat(list("routes", "source", "validator")).containsExactly(sourceAndValidator));
  }

  @Test
  void aNewObjectOutranksTheCommunityUntilItIsRevoked() throws IOException {
    source = "repository: public/rsync";
    start();
    connect(EDGE, bmp, Reported.FIRST.flagged());
    patiently().until(agent::isReady);
    awaitAskedBy("community 203.0.113.1");

    String name = ca.issueRpv(RPV, Instant.now(), DAY);
    publish();
    awaitAskedBy("rpv 203.0.113.7");

    ca.revoke(name, Instant.now());
    publish();
    awaitAskedBy("community 203.0.113.1");
  }

  private boolean isChecked() throws IOException {
    return !cli("routes --json").json().findValues("validator").isEmpty();
  }

  /** Returns when it expires. A busy machine may miss a short life, and then gets a longer one. */
  private Instant issueShortLived() throws IOException {
    for (Duration life = Duration.ofSeconds(2);
        life.compareTo(PATIENCE) < 0;
        life = life.multipliedBy(2)) {
      Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
      Instant expiry = now.plus(life);
      ca.issueRpv(RPV, now, life);
      publish();
      if (patiently().until(this::isChecked, checked -> checked || Instant.now().isAfter(expiry))) {
        return expiry;
      }
    }
    throw new AssertionError("the route was never checked");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anObjectThatExpiresEndsTheCheck(boolean repositoryHangs) throws IOException {
    start();
    connect(EDGE, bmp, Reported.FIRST.announce(View.PRE, PREFIX));
    patiently().until(agent::isReady);
    awaitRoutes(1);
    Instant expiry = issueShortLived();
    hang = repositoryHangs;
    patiently().until(() -> hanging == repositoryHangs);

    patiently().until(() -> !isChecked());
    assertThat(Instant.now()).isAfterOrEqualTo(expiry);
    awaitRoutes(1);
  }
}
