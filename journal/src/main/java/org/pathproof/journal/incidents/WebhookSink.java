package org.pathproof.journal.incidents;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.stream.Collectors;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.AlertsConfig;
import org.pathproof.journal.IncidentEvent;
import org.pathproof.journal.IncidentEvent.Kind;
import org.pathproof.journal.Notice;
import org.pathproof.journal.json.Json;
import org.pathproof.model.Version;

/** Posts JSON that Slack can show and that a program can read. */
final class WebhookSink implements Sink {
  private static final int FORMAT_VERSION = 1;

  /** More than this many waiting are a storm, and are summarised. */
  private static final int MOST_SINGLY = 3;

  private static final int MOST_IN_SUMMARY = 200;
  private static final int LINES_IN_SUMMARY = 10;
  private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);
  private static final Set<Integer> BAD_MESSAGE = Set.of(400, 413, 422);

  private record Body(
      int version, String id, String text, String host, long dropped, List<IncidentEvent> events) {}

  private final AlertsConfig.Webhook config;
  private final Duration timeout;

  /** Made on first use, since loading the trust store would delay the agent's start. */
  private @Nullable HttpClient client;

  WebhookSink(AlertsConfig.Webhook config, Duration timeout) {
    this.config = config;
    this.timeout = timeout;
  }

  @Override
  public String name() {
    return config.name();
  }

  @Override
  public int portion(int waiting) {
    return waiting <= MOST_SINGLY ? 1 : MOST_IN_SUMMARY;
  }

  @Override
  public void deliver(List<Notice> notices, long dropped) throws Failure, InterruptedException {
    if (client == null) {
      client =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .followRedirects(HttpClient.Redirect.NEVER)
              .connectTimeout(timeout)
              .build();
    }
    HttpResponse<InputStream> response;
    try {
      response =
          client.send(request(body(notices, dropped)), HttpResponse.BodyHandlers.ofInputStream());
      // Unread, since it may never end.
      response.body().close();
    } catch (IOException e) {
      throw new Failure(reason(e));
    }
    int status = response.statusCode();
    if (status / 100 != 2) {
      throw new Failure(
          "it answers with HTTP status "
              + status
              + (status / 100 == 3 ? ", and redirects are not followed" : ""),
          response
              .headers()
              .firstValue("Retry-After")
              .map(WebhookSink::retryAfter)
              .orElse(Duration.ZERO),
          BAD_MESSAGE.contains(status));
    }
  }

  private HttpRequest request(Body body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(config.url())
            .timeout(timeout)
            .header("Content-Type", "application/json")
            .header("User-Agent", "pathproof/" + Version.current())
            .POST(HttpRequest.BodyPublishers.ofString(Json.write(body)));
    String user = config.url().getUserInfo();
    if (user != null) {
      request.header(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8)));
    }
    return request.build();
  }

  private static Body body(List<Notice> notices, long dropped) {
    String ids = notices.stream().map(Notice::id).collect(Collectors.joining(" "));
    return new Body(
        FORMAT_VERSION,
        notices.size() == 1 ? ids : UUID.nameUUIDFromBytes(ids.getBytes(UTF_8)).toString(),
        text(notices, dropped).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"),
        Sink.hostName(),
        dropped,
        notices.stream().map(Notice::event).toList());
  }

  private static String text(List<Notice> notices, long dropped) {
    StringJoiner text = new StringJoiner("\n", "pathproof: ", "");
    if (notices.size() > 1) {
      List<Kind> events = notices.stream().map(notice -> notice.event().event()).toList();
      int grew = Collections.frequency(events, Kind.GREW);
      text.add(
          "incidents: %d opened, %s%d closed"
              .formatted(
                  Collections.frequency(events, Kind.OPENED),
                  grew == 0 ? "" : grew + " grew, ",
                  Collections.frequency(events, Kind.CLOSED)));
    }
    notices.stream().limit(LINES_IN_SUMMARY).forEach(notice -> text.add(notice.event().sentence()));
    if (notices.size() > LINES_IN_SUMMARY) {
      text.add(
          "and " + (notices.size() - LINES_IN_SUMMARY) + " more; 'pathproof alerts' lists them");
    }
    if (dropped > 0) {
      text.add("earlier notifications that could not be delivered: " + dropped);
    }
    return text.toString();
  }

  /** RFC 9110 allows seconds or a date. */
  static Duration retryAfter(String header) {
    try {
      Duration wait =
          header.matches("[0-9]{1,15}")
              ? Duration.ofSeconds(Long.parseLong(header))
              : Duration.between(
                  Instant.now(),
                  ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant());
      return Collections.min(List.of(wait, LONGEST_RETRY_AFTER));
    } catch (DateTimeParseException e) {
      return Duration.ZERO;
    }
  }

  /** In words of our own, since the exception's may hold parts of the URL. */
  private String reason(IOException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof HttpTimeoutException) {
        return "no answer within " + timeout.toMillis() + " ms";
      }
      if (cause instanceof UnresolvedAddressException) {
        return "its host name cannot be resolved";
      }
      if (cause instanceof SSLException) {
        return "TLS failed; its certificate must name the host and chain to the system's trust"
            + " store";
      }
    }
    return failure instanceof ConnectException
        ? "cannot connect"
        : "the connection ended without an HTTP answer";
  }
}
