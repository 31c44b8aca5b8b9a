package org.pathproof.config;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pathproof.net.Pem;
import org.pathproof.rtr.RtrSettings;

/** Reads the settings of an RTR listener. */
final class RtrLoader {

  private RtrLoader() {}

  static RouterConfig.Rtr forRouter(Setting rtr, String defaultStep, Listeners listeners) {
    rtr.withKeys(
        "listen",
        "max-version",
        "refresh",
        "retry",
        "expire",
        "notify-interval",
        "step",
        "step-interval",
        "tls");
    RouterConfig.Tls tls = tls(rtr.get("tls"));

    return new RouterConfig.Rtr(
        listeners.claim(
            rtr.get("listen"),
            RouterConfig.Rtr.DEFAULT_LISTEN,
            tls == null ? "RTR" : "RTR over TLS with " + tls.cert()),
        settings(rtr, "10m", defaultStep),
        tls);
  }

  static RouterConfig.Rtr forRealData(Setting rtr, Listeners listeners) {
    rtr.withKeys(
        "listen", "clients", "max-version", "refresh", "retry", "expire", "notify-interval", "tls");
    return new RouterConfig.Rtr(
        listeners.claim(rtr.get("listen"), "127.0.0.1:3324", "the real RPKI data"),
        settings(rtr, "2h", "0"),
        tls(rtr.get("tls")));
  }

  static RouterConfig.@Nullable Tls tls(Setting tls) {
    if (!tls.isSet() || tls.isOff()) {
      return null;
    }
    tls.withKeys("cert", "key");
    RouterConfig.Tls files =
        new RouterConfig.Tls(
            tls.get("cert").namesFileReadAtStart().required("server.pem", tls::existingFile),
            tls.get("key").namesFileReadAtStart().required("server.key", tls::existingFile));
    try {
      Pem.keyOf(Pem.certificates(files.cert()).get(0), files.cert(), files.key());
    } catch (IOException e) {
      throw tls.error(String.valueOf(e.getMessage()));
    }
    return files;
  }

  private static RtrSettings settings(Setting rtr, String defaultExpire, String defaultStep) {
    // The ranges are those of RFC 8210, section 6.
    Duration refresh = rtr.get("refresh").or("60s", Values.duration("1s", "1d"));
    Duration retry = rtr.get("retry").or("2s", Values.duration("1s", "2h"));
    Duration expire = rtr.get("expire").or(defaultExpire, Values.duration("10m", "2d"));
    if (expire.compareTo(refresh) <= 0 || expire.compareTo(retry) <= 0) {
      throw rtr.get("expire")
          .error("must be longer than refresh and retry, or the router drops good data; raise it");
    }
    return new RtrSettings(
        rtr.get("max-version").or("2", Values.integer(0, 2)),
        refresh,
        retry,
        expire,
        rtr.get("notify-interval").or("0s", Values.duration("0s", "1h")),
        rtr.get("step").or(defaultStep, Values.integer(0, 10_000_000)),
        rtr.get("step-interval").or("10ms", Values.duration("1ms", "1m")));
  }
}
