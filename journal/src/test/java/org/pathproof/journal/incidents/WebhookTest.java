package org.pathproof.journal.incidents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.journal.incidents.Samples.eventually;
import static org.pathproof.journal.incidents.Samples.notice;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.pathproof.journal.Notice;
import org.pathproof.testkit.WebhookReceiver;

class WebhookTest {
  private final WebhookReceiver receiver = new WebhookReceiver();
  private final List<Notice> settled = new CopyOnWriteArrayList<>();
  private final Outbox outbox =
      new Outbox(sink(receiver.url(), Samples.PATIENCE), Duration.ofMillis(1), settled::addAll);

  private static WebhookSink sink(String url, Duration timeout) {
    return new WebhookSink(Samples.webhook("webhook 1", url), timeout);
  }

  @AfterEach
  void stop() {
    outbox.close();
    receiver.close();
  }

  @Test
  void textFromOutsideCannotMentionOrLinkInSlack() throws Exception {
    sink(receiver.url().replace("//", "//me:p%40ss@"), Samples.PATIENCE)
        .deliver(List.of(notice(7, "<!channel> & \n")), 0);
    JsonNode body = receiver.bodies().get(0);
    assertThat(body.get("text").asText())
        .endsWith("203.0.113.0/24; &lt;!channel&gt; &amp; \\u000a");
    assertThat(body.at("/events/0/incident/detail").asText()).isEqualTo("<!channel> & \n");
    assertThat(body.get("version").asInt()).isEqualTo(1);
    assertThat(body.get("id").asText()).isEqualTo("1000-7-opened");
    assertThat(receiver.requests.get(0).headers().get("Authorization"))
        .containsExactly("Basic bWU6cEBzcw==");
  }

  @Test
  void theSameMessageIsTriedAgainNoSoonerThanAsked() {
    receiver.status = 429;
    receiver.headers.put("Retry-After", "1");
    outbox.start();
    outbox.add(notice(1, ""));
    eventually(
        () ->
            assertThat(outbox.problem())
                .isEqualTo(
                    "webhook 1: it answers with HTTP status 429; notifications waiting: 1, given"
                        + " up: 0"));
    assertThat(settled).isEmpty();
    receiver.status = 200;
    eventually(() -> assertThat(outbox.problem()).isNull());
    assertThat(settled).hasSize(1);
    assertThat(receiver.requests.get(1).body()).isEqualTo(receiver.requests.get(0).body());
    assertThat(receiver.requests.get(1).nanos() - receiver.requests.get(0).nanos())
        .isGreaterThanOrEqualTo(1_000_000_000L);
  }

  @Test
  void retryAfterIsSecondsOrADateAndIsCapped() {
    String date =
        DateTimeFormatter.RFC_1123_DATE_TIME.format(
            Instant.now().plusSeconds(1_800).atOffset(ZoneOffset.UTC));
    assertThat(WebhookSink.retryAfter(date))
        .isBetween(Duration.ofMinutes(20), Duration.ofMinutes(30));
    assertThat(WebhookSink.retryAfter("999999999999")).isEqualTo(Duration.ofHours(1));
    assertThat(WebhookSink.retryAfter("soon")).isZero();
  }

  @Test
  void redirectsAreNotFollowed() {
    receiver.status = 307;
    receiver.headers.put("Location", receiver.url() + "/elsewhere");
    assertThatThrownBy(
            () -> sink(receiver.url(), Samples.PATIENCE).deliver(List.of(notice(1, "")), 0))
        .hasMessageContaining("redirects are not followed");
    assertThat(receiver.requests)
        .extracting(WebhookReceiver.Request::path)
        .containsExactly("/" + WebhookReceiver.SECRET);
  }

  @Test
  void aSilentServerIsGivenUpOn() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      WebhookSink sink =
          sink(
              "http://127.0.0.1:" + silent.getLocalPort() + "/" + WebhookReceiver.SECRET,
              Duration.ofMillis(100));
      assertThatThrownBy(() -> sink.deliver(List.of(notice(1, "")), 0))
          .hasMessage("no answer within 100 ms")
          .hasNoCause();
    }
  }

  @Test
  void aMessageThatIsRejectedDoesNotBlockTheNext() {
    receiver.status = 400;
    outbox.start();
    outbox.add(notice(1, ""));
    eventually(() -> assertThat(settled).hasSize(1));
    assertThat(receiver.requests).hasSize(3);
    receiver.status = 200;
    outbox.add(notice(2, ""));
    eventually(() -> assertThat(receiver.events()).containsExactly("2 opened"));
    assertThat(receiver.bodies().get(0).get("dropped").asInt()).isEqualTo(1);
  }

  @Test
  void aStormIsBoundedAndSummarised() {
    IntStream.rangeClosed(1, Outbox.MOST_WAITING + 5).forEach(id -> outbox.add(notice(id, "")));
    assertThat(settled).hasSize(5);
    outbox.start();
    eventually(() -> assertThat(settled).hasSize(Outbox.MOST_WAITING + 5));
    assertThat(receiver.bodies()).hasSize(50);
    assertThat(receiver.events())
        .hasSize(Outbox.MOST_WAITING)
        .startsWith("6 opened")
        .doesNotHaveDuplicates();
    assertThat(receiver.bodies().get(0).get("text").asText())
        .hasLineCount(13)
        .contains("200 opened, 0 closed", "and 190 more", "could not be delivered: 5");
    assertThat(receiver.bodies().get(1).get("dropped").asInt()).isZero();
  }
}
