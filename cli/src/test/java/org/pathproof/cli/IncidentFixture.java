package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.pathproof.model.AsPath;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;
import org.pathproof.testkit.WebhookReceiver;

/** An agent that has learned who owns some prefixes, with a webhook on loopback. */
abstract class IncidentFixture extends AgentFixture {
  static final String OWNED = "193.0.8.0/21";
  static final String OTHER = "194.0.8.0/21";
  static final long OWNER = 3333;
  static final long HIJACKER = 4444;
  static final Reported UPSTREAM = new Reported(Reported.FIRST.peer(), 1299);
  static final Reported SIDE = new Reported(Reported.SECOND.peer(), 2914);

  final WebhookReceiver webhook = new WebhookReceiver();
  String alerts = "gather: 200ms, close-after: 1h";
  String journal = "{}";

  @Override
  Path configure(String bmpSettings) throws IOException {
    String more = "learning: {period: 300ms}\njournal: %s\nalerts: {webhook: \"%s\", %s}\n";
    return Files.writeString(
        super.configure(bmpSettings),
        more.formatted(journal, webhook.url(), alerts),
        StandardOpenOption.APPEND);
  }

  @AfterEach
  void stopWebhook() {
    webhook.close();
  }

  static byte[] announce(Reported neighbor, long origin, String... prefixes) {
    return BmpMessages.announce(
        neighbor.peer(),
        neighbor.asn(),
        View.PRE,
        PathAttributes.of(AsPath.sequence(neighbor.asn(), origin), neighbor.peer().address()),
        Stream.of(prefixes).map(Prefix::parse).toArray(Prefix[]::new));
  }

  /** Connects the router with its usual routes, and waits until they are known. */
  Socket feed() throws IOException {
    Socket router =
        connect(
            EDGE,
            bmp,
            UPSTREAM.up(),
            SIDE.up(),
            announce(UPSTREAM, OWNER, OWNED, OTHER),
            UPSTREAM.endOfRib(),
            SIDE.endOfRib());
    awaitRoutes(2);
    eventually(() -> assertThat(status().at("/routers/0/model/learning").asBoolean()).isFalse());
    return router;
  }

  /** These fields of each incident that {@code alerts} lists, joined by spaces. */
  List<String> incidents(String options, String... fields) throws IOException {
    List<String> items = new ArrayList<>();
    for (JsonNode incident : cli(("alerts --json " + options).strip()).json().get("incidents")) {
      items.add(
          Stream.of(fields)
              .map(field -> incident.get(field).asText())
              .collect(Collectors.joining(" ")));
    }
    return items;
  }
}
