package org.pathproof.rpki.vrp;

import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.utils.DateUtils;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpHeaders;
import org.apache.hc.core5.http.HttpStatus;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;

/** A URL that the operator named. Its ETag is kept only with a download that could be read. */
public final class WatchedUrl<T> implements Watched<T> {
  private static final int CONNECT_SECONDS = 10;
  private static final int SILENCE_SECONDS = 60;
  private static final int WHOLE_MINUTES = 10;

  private final URI url;
  private final Parser<T> parser;
  private @Nullable Header etag;
  private @Nullable Instant modifiedAt;

  public WatchedUrl(URI url, Parser<T> parser) {
    this.url = url;
    this.parser = parser;
  }

  @Override
  public @Nullable T readIfChanged() throws IOException {
    HttpGet request = new HttpGet(url);
    if (etag != null) {
      request.setHeader(HttpHeaders.IF_NONE_MATCH, etag.getValue());
    }
    CompletableFuture.delayedExecutor(WHOLE_MINUTES, TimeUnit.MINUTES).execute(request::cancel);
    ConnectionConfig timeouts =
        ConnectionConfig.custom()
            .setConnectTimeout(CONNECT_SECONDS, TimeUnit.SECONDS)
            .setSocketTimeout(SILENCE_SECONDS, TimeUnit.SECONDS)
            .build();
    // A redirect could lead from HTTPS to HTTP, or to a host that the operator did not name.
    try (CloseableHttpClient client =
        HttpClients.custom()
            .setConnectionManager(
                PoolingHttpClientConnectionManagerBuilder.create()
                    .setDefaultConnectionConfig(timeouts)
                    .build())
            .setUserAgent("pathproof")
            .disableRedirectHandling()
            .disableAutomaticRetries()
            .disableCookieManagement()
            .build()) {
      return client.execute(request, this::read).orElse(null);
    }
  }

  private Optional<T> read(ClassicHttpResponse response) throws IOException {
    if (response.getCode() == HttpStatus.SC_NOT_MODIFIED && etag != null) {
      return Optional.empty();
    }
    if (response.getCode() != HttpStatus.SC_OK) {
      Header location = response.getFirstHeader(HttpHeaders.LOCATION);
      throw new IOException(
          "HTTP status "
              + response.getCode()
              + (location == null
                  ? ""
                  : "; redirects are not followed, so name "
                      + Text.quoted(location.getValue())
                      + " if you trust it"));
    }
    T content = parser.read(response.getEntity().getContent());
    etag = response.getFirstHeader(HttpHeaders.ETAG);
    modifiedAt = DateUtils.parseStandardDate(response, HttpHeaders.LAST_MODIFIED);
    return Optional.of(content);
  }

  @Override
  public @Nullable Instant modifiedAt() {
    return modifiedAt;
  }
}
