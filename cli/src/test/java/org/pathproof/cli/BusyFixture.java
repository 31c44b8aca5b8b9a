package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.pathproof.model.AgentClock;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.State;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.verdict.CheckReport;
import org.pathproof.testkit.BmpMessages;

/** An agent with a little of everything: verdicts, a hijack, a lost session and a broken input. */
abstract class BusyFixture extends IncidentFixture {
  static final String CHECKED = "198.51.100.0/24";
  static final String MARKUP = "<img src=x onerror=alert(1)><b>\"&amp;";
  static final Reported LOST = new Reported(Peer.global(IpAddress.parse("192.0.2.10")), 3356);

  Socket router;

  @Override
  Path configure(String bmpSettings) throws IOException {
    Files.writeString(
        folder.resolve("vrps.csv"),
        "ASN,IP Prefix,Max Length,Trust Anchor\nAS3333,195.0.0.0/16,16,lab\n");
    Files.writeString(
        folder.resolve(MARKUP + ".json"),
        "{\"roas\": [{\"prefix\": \"10.0.0.0/8\", \"maxLength\": 8, \"asn\": \"<script>\"}]}");
    String more = "rpki: {vrps: [vrps.csv, '%s.json']}\nchecks: {bogon-prefix: off}\n";
    return Files.writeString(
        super.configure(bmpSettings), more.formatted(MARKUP), StandardOpenOption.APPEND);
  }

  @BeforeEach
  void getBusy() throws IOException {
    start();
    router = feed();
    send(
        router,
        BmpMessages.initiation("edge", MARKUP),
        LOST.up(),
        LOST.down(),
        announce(UPSTREAM, OWNER, CHECKED),
        announce(SIDE, OWNER, CHECKED),
        announce(SIDE, HIJACKER, OWNED));
    connect(EDGE, rtr);
    awaitRoutes(5);
    answerProbes(Set.of(UPSTREAM));
    eventually(() -> assertThat(incidents("", "kind")).containsExactly("hijack"));
    eventually(() -> assertThat(cli("history " + CHECKED).out()).contains("invalid: "));
  }

  /** Plays the prober, which is off, until the paths through these neighbours alone are valid. */
  void answerProbes(Set<Reported> working) {
    Prefix prefix = Prefix.parse(CHECKED);
    Set<Peer> peers = working.stream().map(Reported::peer).collect(Collectors.toSet());
    patiently()
        .until(
            () ->
                agent
                    .routers()
                    .get(0)
                    .call(
                        policy -> {
                          policy.verdicts().recheck(prefix);
                          policy.advance(AgentClock.now());
                          for (Reports.Explanation each : policy.reports().explain(prefix)) {
                            CheckReport check = each.path().check();
                            policy.probeEnded(
                                new ProbeTarget(check.egress(), check.request().validator()),
                                peers.contains(each.path().route().neighbor().peer())
                                    ? ProbeResult.reached("ping answered", Duration.ofMillis(12))
                                    : ProbeResult.wrongIdentity("the certificate is for " + MARKUP),
                                AgentClock.now());
                          }
                          return policy.verdicts().count(State.VALID) == peers.size()
                              && policy.verdicts().count(State.PENDING) == 0;
                        })
                    .join());
  }
}
