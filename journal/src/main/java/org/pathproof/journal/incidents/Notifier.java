package org.pathproof.journal.incidents;

import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.pathproof.config.AlertsConfig;
import org.pathproof.journal.IncidentEvent;
import org.pathproof.journal.Journal;
import org.pathproof.journal.Notice;

/** All the sinks. */
public final class Notifier implements AutoCloseable {
  /** Slack takes one message a second. */
  private static final Duration PACE = Duration.ofSeconds(1);

  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final Map<String, Outbox> outboxes = new LinkedHashMap<>();
  private final Journal journal;

  public Notifier(AlertsConfig config, Journal journal, Supplier<EventLoopGroup> syslogLoop) {
    this.journal = journal;
    config.webhooks().forEach(webhook -> add(new WebhookSink(webhook, TIMEOUT)));
    if (config.syslog() != null) {
      add(new SyslogSink(config.syslog(), syslogLoop.get(), TIMEOUT));
    }
  }

  private void add(Sink sink) {
    Outbox outbox = new Outbox(sink, PACE, journal::settled);
    outboxes.put(sink.name(), outbox);
    outbox.start();
  }

  /** One for each sink. */
  List<Notice> notices(IncidentEvent event) {
    return outboxes.keySet().stream().map(sink -> new Notice(sink, event)).toList();
  }

  /** Those of a sink that is no longer configured are given up. */
  void send(List<Notice> notices) {
    for (Notice notice : notices) {
      Outbox outbox = outboxes.get(notice.sink());
      if (outbox != null) {
        outbox.add(notice);
      } else {
        journal.settled(List.of(notice));
      }
    }
  }

  /** Notifications that have not been delivered, over all sinks. */
  public int waiting() {
    return outboxes.values().stream().mapToInt(Outbox::waiting).sum();
  }

  public List<String> problems() {
    return outboxes.values().stream().map(Outbox::problem).filter(Objects::nonNull).toList();
  }

  @Override
  public void close() {
    outboxes.values().forEach(Outbox::close);
  }
}
