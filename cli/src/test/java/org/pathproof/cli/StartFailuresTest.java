package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** {@code run} where it cannot, and the other commands where no agent runs. */
class StartFailuresTest extends AgentFixture {
  @Test
  void aPortInUseIsNamedAndTheOthersAreFreed() throws IOException {
    Path config = configure("");
    for (String endpoint : List.of(api, bmp, rtr)) {
      try (ServerSocket taken = Loopback.listen(endpoint)) {
        Outcome.of("run", "-c", config)
            .assertFailed(1, String.valueOf(taken.getLocalPort()), "in use");
      }
    }
    start();
    awaitRoutes(0);
  }

  @Test
  void anUnusableStateFolderIsNamed() throws IOException {
    Path state = Files.createFile(folder.resolve("state"));
    Outcome.of("run", "-c", configure(""))
        .assertFailed(1, "cannot write to the state folder " + state, "set state-dir");
  }

  @Test
  void anAbsentAgentIsNamed() {
    cli("status").assertFailed(1, "no agent answers at " + api, "--api");
    Outcome.of("peers", "--api", "ftp://" + api).assertFailed(2, "not an HTTP URL");
  }

  @Test
  void anotherServerIsNotTakenForAnAgent() throws IOException {
    answered("Content-Type: text/html\r\n\r\n<html>").assertFailed(1, "is not a pathproof agent");
  }

  @Test
  void aListingThatBreaksOffFails() throws IOException {
    Outcome outcome =
        answered(
            "Content-Type: application/json\r\nTransfer-Encoding: chunked\r\n\r\n2\r\n[\n\r\n");
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.err()).contains("the listing is incomplete");
  }

  private Outcome answered(String response) throws IOException {
    try (ServerSocket server = Loopback.listen(api)) {
      CompletableFuture<Outcome> outcome =
          CompletableFuture.supplyAsync(() -> cli("routes --json"));
      try (Socket client = server.accept()) {
        send(client, ("HTTP/1.1 200 OK\r\n" + response).getBytes(UTF_8));
        client.shutdownOutput();
        return outcome.join();
      }
    }
  }
}
