package org.pathproof.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.InputStream;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.pathproof.checks.alert.Grade;
import org.pathproof.journal.json.Json;
import org.pathproof.model.Prefix;
import org.pathproof.policy.history.Snapshot;

/** Every later version must pass this with the same SQL, which is never edited. */
class SchemaOneTest extends JournalFixture {
  private static final Prefix HIJACKED = Prefix.parse("20.0.0.0/24");

  @Test
  void aJournalOfSchemaOneIsReadAndContinued() throws Exception {
    try (InputStream in = getClass().getResourceAsStream("schema-1.sql")) {
      sql(new String(in.readAllBytes(), UTF_8));
    }
    JsonNode history = reader().timeline(HIJACKED, null, 0, Long.MAX_VALUE, 1);
    JsonNode paths = history.at("/snapshots/0/paths");
    assertThat(paths.findValuesAsText("asPath")).containsExactly("1299 3333", "2914 4444");
    assertThat(paths.at("/0/aspaDetail").asText())
        .isEqualTo("the neighbour has no role in the configuration");
    assertThat(paths.at("/0/probes/0/outcome").asText()).isEqualTo("local-error");
    assertThat(paths.at("/1/alerts/0/detail").asText())
        .isEqualTo("AS4444 originates a prefix of AS3333");
    assertThat(paths.at("/1/told/rtr").asText()).isEqualTo("notfound");
    assertThat(reader().alerts(2, 0, 10).at("/incident/note").asText()).isEqualTo("a typing error");

    now.set(Instant.parse(history.at("/gaps/0/from").asText()).toEpochMilli() + MINUTE);
    Resumption past = start();
    assertThat(past.nextId()).isEqualTo(3);
    assertThat(past.undelivered())
        .extracting(notice -> notice.event().event().toString())
        .containsExactly("opened", "opened", "closed");
    assertThat(past.incidents())
        .singleElement()
        .satisfies(
            open -> {
              assertThat(open.state().incident().title())
                  .isEqualTo("possible hijack by AS4444: 20.0.0.0/24");
              assertThat(open.state().announced()).isTrue();
              assertThat(open.prefixes()).containsExactly(HIJACKED);
            });
    incident(past.nextId(), PREFIX, Grade.LOW, null);
    snapshot(HIJACKED, now.get(), Snapshot.Occasion.CHANGE);
    stop();
    assertThat(journal.status().alarms()).isEmpty();
    assertThat(incidents(ALL)).containsExactly("3", "1", "2");
    assertThat(reader().at(HIJACKED, null, now.get()).at("/snapshots/0/paths"))
        .isEqualTo(Json.MAPPER.createArrayNode());
  }
}
