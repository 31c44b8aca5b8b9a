package org.pathproof.rpki.rp;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.SSLContext;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.Timeout;
import org.pathproof.model.Text;
import org.pathproof.net.TrustStores;

/** Downloads within the limits, and only from allowed addresses. */
final class Https implements AutoCloseable {
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  interface Reader<T> {
    T read(InputStream body, String etag) throws IOException;
  }

  private final AddressGuard guard;
  private final Limits limits;
  private final CloseableHttpClient client;

  Https(AddressGuard guard, List<Certificate> trust, Limits limits) throws IOException {
    this.limits = limits;
    this.guard = guard;
    Timeout silence = Timeout.of(limits.silence());
    Http1Config headers =
        Http1Config.custom().setMaxHeaderCount(200).setMaxLineLength(16_384).build();
    client =
        HttpClients.custom()
            .setConnectionManager(
                PoolingHttpClientConnectionManagerBuilder.create()
                    .setConnectionFactory(
                        ManagedHttpClientConnectionFactory.builder().http1Config(headers).build())
                    .setTlsSocketStrategy(new DefaultClientTlsStrategy(tls(trust)))
                    .setDefaultConnectionConfig(
                        ConnectionConfig.custom()
                            .setConnectTimeout(silence)
                            .setSocketTimeout(silence)
                            .build())
                    .setDnsResolver(
                        new SystemDefaultDnsResolver() {
                          @Override
                          public InetAddress[] resolve(String host) throws UnknownHostException {
                            return guard.resolve(host);
                          }
                        })
                    .build())
            // No proxy: it would resolve names where the guard cannot see.
            .setRoutePlanner(new DefaultRoutePlanner(null))
            .setConnectionReuseStrategy((request, response, context) -> false)
            .setUserAgent("pathproof")
            .disableRedirectHandling()
            .disableContentCompression()
            .disableAutomaticRetries()
            .disableCookieManagement()
            .build();
  }

  private static SSLContext tls(List<Certificate> trust) throws IOException {
    try {
      return trust.isEmpty() ? SSLContext.getDefault() : TrustStores.forClient(trust);
    } catch (GeneralSecurityException e) {
      throw new IOException("cannot set up TLS: " + e.getMessage(), e);
    }
  }

  <T> T get(URI uri, long limit, Reader<T> reader) throws IOException {
    return getIfChanged(uri, "", limit, reader).orElseThrow();
  }

  /** Empty if the file still has this ETag. */
  <T> Optional<T> getIfChanged(URI first, String etag, long limit, Reader<T> reader)
      throws IOException {
    URI uri = first;
    long deadline = System.nanoTime() + limits.transfer().toNanos();
    for (int hop = 0; hop <= Limits.REDIRECTS; hop++) {
      HttpGet request = request(uri, etag);
      // Cancelling also ends a server that trickles its headers.
      CompletableFuture<Boolean> done = new CompletableFuture<>();
      var unused =
          done.completeOnTimeout(true, deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
              .thenRun(request::cancel);
      try (ClassicHttpResponse response = client.executeOpen(null, request, null)) {
        try {
          if (response.getCode() == 304 && !etag.isEmpty()) {
            return Optional.empty();
          }
          if (!REDIRECTS.contains(response.getCode())) {
            return Optional.of(reader.read(body(response, limit), header(response, "ETag")));
          }
          uri = redirected(uri, header(response, "Location"));
        } finally {
          // Closing alone would read the rest of the body, however long.
          request.cancel();
          response.setEntity(null);
        }
      } catch (IOException | IllegalStateException e) {
        if (done.isDone()) {
          throw limits.transferTooLong();
        }
        throw e;
      } finally {
        done.complete(true);
      }
    }
    throw new IOException("more than the limit of " + Limits.REDIRECTS + " redirects");
  }

  private static URI redirected(URI from, String location) throws IOException {
    try {
      return from.resolve(location);
    } catch (IllegalArgumentException e) {
      throw new IOException("redirected to " + Text.quoted(location) + ", which is not a URI", e);
    }
  }

  private HttpGet request(URI uri, String etag) throws IOException {
    if (uri.getHost() == null
        || !("https".equals(uri.getScheme())
            || (guard.allowPrivate() && "http".equals(uri.getScheme())))) {
      throw new IOException(
          Text.quoted(uri.toString())
              + " is not an https URI"
              + ("http".equals(uri.getScheme()) && !guard.allowPrivate()
                  ? "; plain HTTP needs " + AddressGuard.SETTING
                  : ""));
    }
    HttpGet request = new HttpGet(uri);
    request.setHeader("Accept-Encoding", "gzip");
    if (!etag.isEmpty()) {
      request.setHeader("If-None-Match", etag);
    }
    return request;
  }

  private static InputStream body(ClassicHttpResponse response, long limit) throws IOException {
    if (response.getCode() != 200 || response.getEntity() == null) {
      throw new IOException("the server answered with status " + response.getCode());
    }
    InputStream sent = new BoundedInput(response.getEntity().getContent(), limit, "the download");
    return header(response, "Content-Encoding").equalsIgnoreCase("gzip")
        ? new BoundedInput(new GZIPInputStream(sent), limit, "the decompressed download")
        : sent;
  }

  private static String header(ClassicHttpResponse response, String name) {
    Header header = response.getFirstHeader(name);
    return header == null ? "" : header.getValue();
  }

  @Override
  public void close() {
    client.close(CloseMode.IMMEDIATE);
  }
}
