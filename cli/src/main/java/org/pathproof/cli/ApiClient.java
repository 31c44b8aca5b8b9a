package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.pathproof.api.ApiToken;
import org.pathproof.config.ConfigException;
import org.pathproof.model.Text;
import picocli.CommandLine.Option;

/** Calls a running agent. It uses the JDK's plain client, which starts far faster than Netty. */
final class ApiClient {
  static final ObjectMapper MAPPER = new ObjectMapper();
  private static final int CONNECT_MILLIS = 5_000;

  @Option(
      names = "--api",
      paramLabel = "URL",
      defaultValue = "http://127.0.0.1:9323",
      description = "The agent's API (default: ${DEFAULT-VALUE}).")
  String api;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "The agent's api.token or api-read.token. Needed unless its API listens on loopback.")
  @Nullable Path tokenFile;

  @Option(
      names = "--ca-file",
      paramLabel = "FILE",
      description = "PEM certificates that an https API must chain to (default: the system's).")
  @Nullable Path caFile;

  Duration patience = Duration.ofMinutes(1);
  private final List<String> parameters = new ArrayList<>();

  /** Adds a parameter to the next call, unless it is null. */
  ApiClient with(String name, @Nullable Object value) {
    if (value != null) {
      parameters.add(name + "=" + URLEncoder.encode(value.toString(), UTF_8));
    }
    return this;
  }

  private String takeQuery() {
    String query = parameters.isEmpty() ? "" : "?" + String.join("&", parameters);
    parameters.clear();
    return query;
  }

  InputStream stream(String route) throws IOException {
    return call("GET", route + takeQuery(), tokenFile);
  }

  JsonNode get(String route) throws IOException {
    return parse(stream(route));
  }

  /** A call that needs the token. */
  JsonNode change(String method, String route) throws IOException {
    return parse(
        call(method, route + takeQuery(), tokenFile != null ? tokenFile : localTokenFile()));
  }

  /** Prints an answer as JSON if that was asked for, and else through {@code asText}. */
  void print(JsonNode answer, PrintWriter out, Consumer<JsonNode> asText) {
    if (json) {
      out.println(answer.toPrettyString());
    } else {
      asText.accept(answer);
    }
  }

  /** Only an agent on this host is believed about where its token lies. */
  private Path localTokenFile() throws IOException {
    if (!InetAddress.getAllByName(base().getHost())[0].isLoopbackAddress()) {
      throw new ConfigException(
          "this command needs the agent's token; copy its api.token here and name it with"
              + " --token-file");
    }
    return Path.of(parse(call("GET", "token-file", null)).path("tokenFile").asText())
        .resolveSibling(ApiToken.FILE_NAME);
  }

  private URI base() {
    try {
      URI uri = URI.create((api.contains("://") ? api : "http://" + api).replaceAll("/+$", ""));
      if (uri.getHost() != null
          && uri.getPort() <= 65535
          && List.of("http", "https").contains(uri.getScheme())) {
        return uri;
      }
    } catch (IllegalArgumentException e) {
      // Reported below, like a URL of another kind.
    }
    throw new ConfigException(
        "--api: " + Text.quoted(api) + " is not an HTTP URL; write it like http://127.0.0.1:9323");
  }

  private InputStream call(String method, String route, @Nullable Path token) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection)
            URI.create(base() + "/api/v1/" + route).toURL().openConnection(Proxy.NO_PROXY);
    if (caFile != null) {
      if (!(connection instanceof HttpsURLConnection secure)) {
        throw new ConfigException("--ca-file is for TLS; write --api with https://");
      }
      secure.setSSLSocketFactory(ApiTrust.only(caFile));
    }
    connection.setRequestMethod(method);
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(CONNECT_MILLIS);
    connection.setReadTimeout((int) patience.toMillis());
    if (token != null) {
      connection.setRequestProperty("Authorization", ApiToken.read(token).header());
    }
    int status;
    try {
      status = connection.getResponseCode();
    } catch (SSLException e) {
      throw new IOException("no TLS connection to " + api + ": " + ApiTrust.explain(e), e);
    } catch (IOException e) {
      throw new IOException(
          "no agent answers at "
              + api
              + " ("
              + e.getMessage()
              + "); start one with 'pathproof run', or name it with --api",
          e);
    }
    if (!"application/json".equals(connection.getContentType())) {
      connection.disconnect();
      throw new IOException(
          "what answers at "
              + api
              + " is not a pathproof agent (HTTP status "
              + status
              + ", not JSON); name the agent with --api");
    }
    if (status == 200) {
      return connection.getInputStream();
    }
    InputStream body = connection.getErrorStream();
    String message =
        body == null
            ? "HTTP status " + status
            : parse(body).path("error").asText("HTTP status " + status);
    if (status == 400) {
      throw new ConfigException(message);
    }
    if (status == 401) {
      throw new IOException(
          (token == null ? "the agent wants its token" : token + " is not this agent's token")
              + "; name its api.token with --token-file");
    }
    throw new IOException(message);
  }

  private JsonNode parse(InputStream body) throws IOException {
    try (body) {
      return MAPPER.readTree(body);
    } catch (JsonProcessingException e) {
      throw new IOException("what answers at " + api + " is not a pathproof agent", e);
    }
  }
}
