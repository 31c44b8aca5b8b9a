package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pathproof.testkit.WebhookReceiver;

/** From BMP to the webhook, the journal and the commands that read it. */
class IncidentsTest extends IncidentFixture {
  @Test
  void aHijackIsToldOfOnceAndItsHistoryShowsBeforeAndAfter() throws IOException {
    alerts = "gather: 1s, close-after: 200ms";
    start();
    Socket router = feed();
    Instant before = Instant.now().minusMillis(50);
    send(router, announce(SIDE, HIJACKER, OWNED), announce(SIDE, HIJACKER, OTHER));

    eventually(() -> assertThat(webhook.events()).containsExactly("1 opened"));
    JsonNode message = webhook.bodies().get(0);
    assertThat(message.get("text").asText())
        .startsWith(
            "pathproof: incident 1 opened on edge (high): possible hijack by AS4444: 2 prefixes;"
                + " 193.0.8.0/21: ");
    ObjectNode listed = (ObjectNode) cli("alerts --json").json().at("/incidents/0");
    assertThat(listed.remove(List.of("acknowledgedAt", "note")))
        .isEqualTo(message.at("/events/0/incident"));
    assertThat(cli("status").text()).contains("1 open incident, 1 unacknowledged", "0 dropped");

    JsonNode then = cli("history 193.0.9.9 --json --at " + before).json();
    assertThat(then.get("prefix").asText()).isEqualTo(OWNED);
    assertThat(then.at("/snapshots/0/basis").asText()).isEqualTo("later");
    assertThat(then.findValuesAsText("asPath")).containsExactly("1299 3333");
    assertThat(
            cli("history " + OWNED + " --at now --json")
                .json()
                .at("/snapshots/0/paths")
                .findValuesAsText("asPath"))
        .containsExactly("1299 3333", "2914 4444");
    assertThat(cli("history " + OWNED + " --at now").text())
        .endsWith(cli("explain " + OWNED).text())
        .doesNotContain("Note");
    assertThat(cli("history " + OWNED + " --at -10m").text())
        .contains("Note: The agent was not yet recording then.");

    send(router, SIDE.withdraw(OWNED), SIDE.withdraw(OTHER));
    eventually(() -> assertThat(webhook.events()).containsExactly("1 opened", "1 closed"));
    eventually(() -> assertThat(incidents("", "id", "state")).containsExactly("1 closed"));
    assertThat(cli("history " + OWNED).text())
        .containsSubsequence(
            "edge, as it stood before an alert",
            "192.0.2.2: AS path 1299 3333",
            "+ 192.0.2.6: AS path 2914 4444",
            "alert origin, high",
            "- 192.0.2.6: gone");
    assertThat(cli("history " + OWNED + " --csv").text().split("\r\n")).hasSize(5);
    assertThat(cli("alerts 1 --json").json().get("alerts").findValuesAsText("state"))
        .containsExactly("cleared", "cleared");

    agent.close();
    Path file = folder.resolve("state/journal.db");
    assertThat(cli("alerts 1 --journal " + file).text())
        .contains("possible hijack by AS4444", OWNED, OTHER);
    assertThat(cli("history " + OWNED + " --journal " + file).text())
        .contains("nothing recorded after this: the agent was stopped");
    assertThat(file.resolveSibling("journal.db-wal")).doesNotExist();
  }

  @Test
  void incidentsAreFilteredAcknowledgedAndExported() throws IOException {
    start();
    Socket router = feed();
    send(router, announce(SIDE, HIJACKER, "193.0.9.0/24"));
    eventually(() -> assertThat(incidents("", "id")).hasSize(1));
    send(router, announce(SIDE, 5555, "10.1.0.0/16"));
    eventually(
        () -> assertThat(incidents("", "id", "kind")).containsExactly("2 bogon", "1 hijack"));

    for (String filter :
        List.of(
            "--kind hijack",
            "--kind more-specific",
            "--as AS4444",
            "--prefix 193.0.0.0/8",
            "--prefix 193.0.9.1")) {
      assertThat(incidents(filter, "id")).as(filter).containsExactly("1");
    }
    for (String filter :
        List.of("--router core", "--prefix 193.0.8.0/24", "--prefix ::/0", "--until -1h")) {
      assertThat(incidents(filter, "id")).as(filter).isEmpty();
    }
    assertThat(incidents("--router edge --open --since now", "id")).hasSize(2);
    assertThat(cli("alerts --limit 1").err()).contains("there are more");

    cli("alerts --ack 2 7").assertFailed(1, "there is no incident 7");
    assertThat(status().at("/incidents/unacknowledged").asInt()).isEqualTo(2);
    assertThat(cli("alerts --ack 2 --note =HYPERLINK(\"x\",1)").text())
        .contains("Acknowledged 1 incident");
    assertThat(incidents("", "id")).containsExactly("1", "2");
    assertThat(status().at("/incidents/unacknowledged").asInt()).isEqualTo(1);
    String[] rows = cli("alerts --csv").text().split("\r\n");
    assertThat(rows).hasSize(3);
    assertThat(rows[1])
        .startsWith("1,hijack,high,open,4444,")
        .contains(",193.0.9.0/24,193.0.8.0/21,192.0.2.6,2914,");
    assertThat(rows[2]).contains(",\"'=HYPERLINK(\"\"x\"\",1)\",bogon-prefix,");
  }

  @Test
  void badRequestsAreExplained() throws IOException {
    start();
    cli("history 192.0.2.0/24").assertFailed(1, "no record of 192.0.2.0/24");
    cli("history 192.0.2.1/24").assertFailed(2, "bits set beyond");
    cli("history 192.0.2.0/24 --at 2030-01-31T18:00").assertFailed(2, "is not a time", "zone");
    cli("history 192.0.2.0/24 --at 2999-01-31T18:00Z").assertFailed(2, "in the future");
    cli("history 192.0.2.0/24 --at now --since -1h").assertFailed(2, "one moment");
    cli("alerts --since -1h --until -2h").assertFailed(2, "later than");
    cli("alerts --kind hijak").assertFailed(2, "choose from hijack");
    cli("alerts --json --csv").assertFailed(2, "not both");
    cli("alerts 1 --open").assertFailed(2, "ids or filters");
    cli("alerts x").assertFailed(2, "not an id");
    cli("alerts 9 --csv").assertFailed(1, "there is no incident 9");
    cli("alerts --ack").assertFailed(2, "needs the ids");
    cli("alerts --ack 1 --journal x").assertFailed(2, "only reads");
    cli("alerts --journal " + folder.resolve("absent")).assertFailed(1, "no such file");
    cli("alerts --journal " + folder.resolve("pathproof.yaml"))
        .assertFailed(1, "file is not a database");
    Path wrong = Files.writeString(folder.resolve("wrong"), "ppt1_" + "0".repeat(64));
    cli("alerts --ack 1 --token-file " + wrong).assertFailed(1, "not this agent's token");
  }

  @Test
  void withoutAJournalNotificationsStillGoAndTheirFailureShows() throws IOException {
    journal = "off";
    webhook.status = 500;
    start();
    send(feed(), announce(SIDE, HIJACKER, OWNED));
    eventually(
        () ->
            assertThat(cli("status").text())
                .contains("Journal off", "webhook 1: it answers with HTTP status 500"));
    assertThat(status().toString()).doesNotContain(WebhookReceiver.SECRET);
    cli("alerts").assertFailed(1, "keeps no journal");
    assertThat(folder.resolve("state/journal.db")).doesNotExist();
  }
}
