package org.pathproof.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.pathproof.agent.Records;
import org.pathproof.journal.JournalReader;
import org.pathproof.journal.json.Json;
import org.pathproof.model.AgentClock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the journal, from threads of its own. Each connection has one call waiting at most. */
final class JournalEndpoints implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JournalEndpoints.class);
  private static final int READERS = 2;

  private final Records records;
  private final ExecutorService readers =
      Executors.newFixedThreadPool(READERS, new DefaultThreadFactory("journal-reader", true));

  JournalEndpoints(Records records) {
    this.records = records;
  }

  CompletableFuture<JsonNode> read(JournalCall call, Query query) {
    long now = AgentClock.now();
    JournalReader reader = requireJournal();
    // Just after the start, the file may not be there yet.
    return records
        .journal()
        .opened()
        .thenApplyAsync(
            opened -> {
              try {
                return answer(call, reader, query, now);
              } catch (IOException e) {
                throw new ApiException(503, String.valueOf(e.getMessage()));
              }
            },
            readers);
  }

  private JsonNode answer(JournalCall call, JournalReader reader, Query query, long now)
      throws IOException {
    String behind = records.journal().whyBehind();
    try {
      JsonNode answer = call.answer(reader, query, now);
      return behind == null ? answer : ((ObjectNode) answer).put("warning", behind);
    } catch (ApiException e) {
      throw behind != null && e.status == 404 ? new ApiException(503, behind) : e;
    }
  }

  CompletableFuture<JsonNode> acknowledge(Query query) {
    List<Long> ids =
        query
            .allow("incidents", "note")
            .required(
                "incidents",
                text -> Stream.of(text.split(",", -1)).map(JournalCall::id).distinct().toList());
    String note = query.optional("note", Enforcement::note);
    var unused = requireJournal();
    return records
        .incidents()
        .acknowledge(ids, note)
        .handleAsync(
            (unknown, failure) -> {
              if (failure != null) {
                throw new ApiException(
                    503,
                    String.valueOf(
                        Objects.requireNonNullElse(failure.getCause(), failure).getMessage()));
              }
              if (!unknown.isEmpty()) {
                throw JournalCall.unknown(unknown);
              }
              LOG.info("incidents acknowledged: {}", ids);
              ObjectNode json = Json.object();
              ids.forEach(json.putArray("acknowledged")::add);
              return json;
            },
            readers);
  }

  private JournalReader requireJournal() {
    JournalReader reader = records.journal().reader();
    if (reader == null) {
      throw new ApiException(
          404, "this agent keeps no journal; remove 'journal: off' from its configuration");
    }
    return reader;
  }

  @Override
  public void close() {
    readers.shutdownNow();
  }
}
