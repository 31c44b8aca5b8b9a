package org.pathproof.api;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.alert.IncidentKind;
import org.pathproof.config.ConfigException;
import org.pathproof.config.Values;
import org.pathproof.journal.IncidentFilter;
import org.pathproof.journal.JournalReader;
import org.pathproof.journal.json.Json;
import org.pathproof.model.AgentClock;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;

/** The calls that read the journal. They mean the same over HTTP and on a file. */
public enum JournalCall {
  HISTORY,
  INCIDENTS,
  ALERTS;

  public static final int MOST_ITEMS = 10_000;
  private static final int USUAL_ITEMS = 1_000;

  /** Answers without an agent. A refusal is thrown as a command would report it. */
  public JsonNode answer(Path file, Map<String, String> parameters) throws IOException {
    Map<String, List<String>> lists = new HashMap<>();
    parameters.forEach((name, value) -> lists.put(name, List.of(value)));
    try {
      return answer(new JournalReader(file, 0), new Query(lists), AgentClock.now());
    } catch (ApiException e) {
      if (e.status == 400) {
        throw new ConfigException(String.valueOf(e.getMessage()));
      }
      throw new IOException(e.getMessage(), e);
    }
  }

  JsonNode answer(JournalReader journal, Query query, long now) throws IOException {
    return switch (this) {
      case HISTORY -> history(journal, query, now);
      case INCIDENTS -> journal.incidents(filter(query, now), limit(query));
      case ALERTS -> alerts(journal, query);
    };
  }

  private static JsonNode history(JournalReader journal, Query query, long now) throws IOException {
    query.allow("prefix", "router", "at", "since", "until", "limit");
    Long at = query.optional("at", text -> Moments.parse(text, now));
    if (at != null && Stream.of("since", "until", "limit").anyMatch(query::has)) {
      throw new ApiException(
          400, "'at' asks for one moment, so it does not go with since, until or limit");
    }
    if (at != null && at > now) {
      throw new ApiException(400, "at: that is in the future; it is now " + Json.time(now));
    }
    Span span = Span.of(query, now);
    int limit = limit(query);
    String router = query.optional("router", Function.identity());
    String subject = query.required("prefix", Text::printable);
    Prefix prefix =
        subject.contains("/")
            ? query.required("prefix", Prefix::parse)
            : journal.longestMatch(query.required("prefix", IpAddress::parse), router);
    JsonNode answer = null;
    if (prefix != null) {
      answer =
          at != null
              ? journal.at(prefix, router, at)
              : journal.timeline(prefix, router, span.since(), span.until(), limit);
    }
    if (answer == null) {
      throw new ApiException(
          404,
          "the journal has no record of "
              + subject
              + (router == null ? "" : " on " + Text.quoted(router))
              + "; it follows only the prefixes that are checked or have an alert");
    }
    return answer;
  }

  private static IncidentFilter filter(Query query, long now) {
    query.allow("scope", "kind", "grade", "prefix", "as", "router", "since", "until", "limit");
    Span span = Span.of(query, now);
    return new IncidentFilter(
        query.or("scope", IncidentFilter.Scope.CURRENT, Values.choice(IncidentFilter.Scope.class)),
        query.optional("kind", JournalCall::kind),
        query.or("grade", Grade.LOW, Values.choice(Grade.class)),
        query.optional("prefix", JournalCall::prefixOrAddress),
        query.optional("as", text -> text.matches("(?i)(AS)?0") ? 0 : Values.asn(text)),
        query.optional("router", Function.identity()),
        span.since(),
        span.until());
  }

  private static JsonNode alerts(JournalReader journal, Query query) throws IOException {
    long id = query.allow("incident", "after", "limit").required("incident", JournalCall::id);
    JsonNode answer = journal.alerts(id, query.or("after", 0L, JournalCall::id), limit(query));
    if (answer == null) {
      throw unknown(List.of(id));
    }
    return answer;
  }

  static ApiException unknown(List<Long> ids) {
    return new ApiException(
        404,
        "there is no incident "
            + ids.stream().map(String::valueOf).collect(Collectors.joining(" or "))
            + "; 'pathproof alerts --all' lists them");
  }

  static long id(String text) {
    if (!text.matches("[0-9]{1,18}")) {
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not an id, which is a whole number");
    }
    return Long.parseLong(text);
  }

  private static int limit(Query query) {
    return query.or("limit", USUAL_ITEMS, Values.integer(1, MOST_ITEMS));
  }

  static Prefix prefixOrAddress(String text) {
    if (text.contains("/")) {
      return Prefix.parse(text);
    }
    IpAddress address = IpAddress.parse(text);
    return Prefix.of(address, address.family().bits());
  }

  private static String kind(String text) {
    List<String> kinds =
        Stream.<Enum<?>>concat(Stream.of(IncidentKind.values()), Stream.of(AlertKind.values()))
            .map(Values::label)
            .distinct()
            .toList();
    String kind = text.toLowerCase(Locale.ROOT);
    if (!kinds.contains(kind)) {
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not allowed; choose from " + String.join(", ", kinds));
    }
    return kind;
  }

  private record Span(long since, long until) {
    static Span of(Query query, long now) {
      Function<String, Long> moment = text -> Moments.parse(text, now);
      Span span =
          new Span(query.or("since", 0L, moment), query.or("until", Long.MAX_VALUE, moment));
      if (span.since > span.until) {
        throw new ApiException(400, "'since' is later than 'until'");
      }
      return span;
    }
  }
}
