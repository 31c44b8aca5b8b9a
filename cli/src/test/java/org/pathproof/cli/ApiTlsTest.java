package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ApiTlsTest extends AgentFixture {
  private Path makeCa(String name) {
    Outcome.of(
            "cert",
            "ca",
            "--cert",
            folder.resolve(name + ".pem"),
            "--key",
            folder.resolve(name + ".key"))
        .text();
    return folder.resolve(name + ".pem");
  }

  private Path startWithCertificateFor(String address) throws IOException {
    Path ca = makeCa("ca");
    Outcome.of(
            "cert",
            "issue",
            "--ca-cert",
            ca,
            "--ca-key",
            folder.resolve("ca.key"),
            "--address",
            address,
            "--cert",
            folder.resolve("api.pem"),
            "--key",
            folder.resolve("api.key"))
        .text();
    apiSettings = "tls: {cert: api.pem, key: api.key}";
    start();
    return ca;
  }

  private Outcome overTls(String line) {
    return Outcome.of((Object[]) (line + " --api https://" + api).split(" ", -1));
  }

  @Test
  void commandsUseTlsAndEitherToken() throws IOException {
    String trusting = " --ca-file " + startWithCertificateFor(api.substring(0, api.indexOf(':')));
    String reading = trusting + " --token-file " + folder.resolve("state/api-read.token");
    assertThat(overTls("routes --json" + reading).json()).isEmpty();
    overTls("pause" + reading).assertFailed(1, "can only read");
    overTls("pause" + trusting).text();
    assertThat(agent.isPaused()).isTrue();
    overTls("status --ca-file " + makeCa("other")).assertFailed(1, "not trusted", "--ca-file");
    cli("status").assertFailed(2, "speaks TLS; use https://");
    cli("status" + trusting).assertFailed(2, "--ca-file is for TLS");
    overTls("status --ca-file " + folder.resolve("ca.key")).assertFailed(2, "no certificate found");
  }

  @Test
  void doctorFindsTheAgentByItsConfiguration() throws IOException {
    startWithCertificateFor(api.substring(0, api.indexOf(':')));
    Path router = Files.writeString(folder.resolve("frr.conf"), "router bgp 65004");

    assertThat(
            Outcome.of("doctor", "-c", configure(""), "--router", "edge", "--from", router).out())
        .contains("is running", "no BMP connection");
  }

  @Test
  void anotherHostsCertificateIsRefused() throws IOException {
    overTls("status --ca-file " + startWithCertificateFor("192.0.2.9"))
        .assertFailed(1, "name the host in --api");
  }
}
