package org.pathproof.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Grade;
import org.pathproof.model.Text;

/** Reads the {@code alerts} and {@code journal} sections. */
final class AlertsLoader {
  private static final int MOST_WEBHOOKS = 32;
  private static final int SYSLOG_PORT = 514;
  private static final Pattern SIZE =
      Pattern.compile("(?i)([0-9]{1,7}(?:\\.[0-9]{1,3})?) ?([KMGT])(i?)B?");
  private static final long LEAST_BYTES = 1_000_000;
  private static final long MOST_BYTES = 1L << 40;

  private AlertsLoader() {}

  static @Nullable JournalConfig journal(Setting journal, Path stateDir) {
    if (journal.isOff()) {
      return null;
    }
    journal.withKeys("retention", "max-size");
    return new JournalConfig(
        stateDir.resolve("journal.db"),
        journal.get("retention").or("90d", Values.duration("1m", "3650d")),
        journal.get("max-size").or("2GB", AlertsLoader::size));
  }

  static AlertsConfig alerts(Setting alerts) {
    alerts.withKeys("grade", "close-after", "gather", "webhook", "syslog");
    Setting syslog = alerts.get("syslog");
    return new AlertsConfig(
        alerts.get("grade").or("high", Values.choice(Grade.class)),
        alerts.get("close-after").or("10m", Values.duration("100ms", "7d")),
        alerts.get("gather").or("2s", Values.duration("0s", "1h")),
        webhooks(alerts.get("webhook")),
        syslog.isOff() ? null : syslog.optional(AlertsLoader::syslog));
  }

  private static long size(String text) {
    Matcher match = SIZE.matcher(text);
    if (match.matches()) {
      int power = 1 + "KMGT".indexOf(match.group(2).toUpperCase(Locale.ROOT));
      double bytes =
          Double.parseDouble(match.group(1))
              * Math.pow(match.group(3).isEmpty() ? 1000 : 1024, power);
      if (bytes >= LEAST_BYTES && bytes <= MOST_BYTES) {
        return Math.round(bytes);
      }
    }
    throw new IllegalArgumentException(
        Text.quoted(text) + " is not allowed; use a size from 1MB to 1TB, like 500MB or 2GiB");
  }

  private static List<AlertsConfig.Webhook> webhooks(Setting setting) {
    if (setting.isOff()) {
      return List.of();
    }
    List<Setting> items = setting.content() instanceof String ? List.of(setting) : setting.items();
    if (items.size() > MOST_WEBHOOKS) {
      throw setting.error("the limit is " + MOST_WEBHOOKS + " webhooks");
    }
    List<AlertsConfig.Webhook> webhooks = new ArrayList<>();
    for (Setting item : items) {
      URI url = item.required("https://alerts.example.net/hook", AlertsLoader::webhook);
      if (webhooks.stream().anyMatch(earlier -> earlier.url().equals(url))) {
        throw item.error("this URL is in the list twice");
      }
      webhooks.add(new AlertsConfig.Webhook("webhook " + (webhooks.size() + 1), url));
    }
    return List.copyOf(webhooks);
  }

  private static URI webhook(String text) {
    URI url = url(text, "http", "https");
    if (url == null) {
      throw new IllegalArgumentException(
          "not an HTTP URL (it may be a secret, so it is not shown); write it like"
              + " https://alerts.example.net/hook");
    }
    return url;
  }

  private static AlertsConfig.Syslog syslog(String text) {
    if (text.equalsIgnoreCase("local") || text.startsWith("/")) {
      return new AlertsConfig.Syslog.Local(Path.of(text.startsWith("/") ? text : "/dev/log"));
    }
    URI url = url(text, "udp", "tcp");
    if (url == null || url.getPath().length() > 1) {
      throw new IllegalArgumentException(
          Text.quoted(text)
              + " is not allowed; write udp://HOST:PORT, tcp://HOST:PORT, local, or the path of a"
              + " socket");
    }
    return new AlertsConfig.Syslog.Remote(
        url.getScheme().equalsIgnoreCase("tcp"),
        url.getHost(),
        url.getPort() < 0 ? SYSLOG_PORT : url.getPort());
  }

  private static @Nullable URI url(String text, String... schemes) {
    try {
      URI url = new URI(text);
      boolean usable =
          url.getHost() != null
              && url.getPort() != 0
              && url.getPort() <= 65535
              && Stream.of(schemes).anyMatch(scheme -> scheme.equalsIgnoreCase(url.getScheme()));
      return usable ? url : null;
    } catch (URISyntaxException e) {
      return null;
    }
  }
}
