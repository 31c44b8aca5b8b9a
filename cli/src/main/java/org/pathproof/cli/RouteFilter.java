package org.pathproof.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options and the output that {@code routes} and {@code pending} share. */
final class RouteFilter {
  @Mixin ApiClient api;

  @Option(names = "--prefix", paramLabel = "PREFIX", description = "Only this prefix.")
  @Nullable Prefix prefix;

  @Option(
      names = "--within",
      paramLabel = "PREFIX",
      description = "Only this prefix and its more-specifics.")
  @Nullable Prefix within;

  @Option(
      names = "--covering",
      paramLabel = "ADDRESS",
      description = "Only the prefixes that contain this address or prefix.")
  @Nullable String covering;

  @Option(names = "--as", paramLabel = "ASN", description = "Only paths that have this AS.")
  @Nullable String as;

  @Option(names = "--origin", paramLabel = "ASN", description = "Only paths from this origin AS.")
  @Nullable String origin;

  @Option(names = "--router", paramLabel = "NAME", description = "Only this router.")
  @Nullable String router;

  @Option(names = "--peer", paramLabel = "ADDRESS", description = "Only this neighbour.")
  @Nullable IpAddress peer;

  @Option(
      names = "--view",
      paramLabel = "VIEW",
      description = "pre, post, out-pre, out-post, loc or all (default: the view that is checked).")
  @Nullable String view;

  @Option(names = "--steered", description = "Only the prefixes that were seen to move.")
  boolean steered;

  void list(@Nullable String state, PrintWriter out) throws IOException {
    api.with("state", state)
        .with("prefix", prefix)
        .with("within", within)
        .with("covering", covering)
        .with("as", as)
        .with("origin", origin)
        .with("router", router)
        .with("peer", peer)
        .with("view", view)
        .with("steered", steered ? "true" : null);
    InputStream body = api.stream("routes");
    try (body) {
      if (api.json) {
        copy(body, out);
      } else {
        tabulate(ApiClient.MAPPER.readerFor(JsonNode.class).readValues(body), out);
      }
    } catch (IOException e) {
      throw new IOException(
          "the listing is incomplete: the agent's answer broke off (" + e.getMessage() + ")", e);
    }
  }

  private static void copy(InputStream body, PrintWriter out) throws IOException {
    var reader = new InputStreamReader(body, UTF_8);
    char[] buffer = new char[65_536];
    for (int count = reader.read(buffer);
        count >= 0 && !out.checkError();
        count = reader.read(buffer)) {
      out.write(buffer, 0, count);
    }
  }

  private static void tabulate(MappingIterator<JsonNode> paths, PrintWriter out)
      throws IOException {
    Table table =
        new Table(
            out, "PREFIX", "ROUTER", "PEER", "VIEW", "AS PATH", "STATE", "RTT", "ROV", "ASPA",
            "REASON");
    for (boolean read = true; read && paths.hasNextValue(); ) {
      JsonNode path = paths.nextValue();
      long pathId = path.path("pathId").asLong();
      read =
          table.row(
              field(path, "prefix") + (pathId == 0 ? "" : " #" + pathId),
              field(path, "router"),
              Words.peer(path),
              field(path, "view") + (path.path("stale").asBoolean() ? " (stale)" : ""),
              field(path, "asPath"),
              field(path, "state") + (path.path("inUse").asBoolean() ? " (in use)" : ""),
              Words.roundTrip(path),
              field(path, "rov"),
              field(path, "aspa").replace("unchecked", "-"),
              field(path, "reason"));
    }
    table.flush();
  }
}
