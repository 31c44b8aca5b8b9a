package org.pathproof.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.pathproof.bgp.mrt.DumpListener;
import org.pathproof.bgp.mrt.DumpReader;
import org.pathproof.lab.LabException;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;

/**
 * The first route of each prefix in an MRT table, as any number of neighbours would announce it.
 */
final class RealTable {
  private static final long FIRST_AS = 1_000_001;

  private final Map<Prefix, PathAttributes> routes = new LinkedHashMap<>();

  RealTable(Path file) throws IOException {
    DumpReader.read(
        file,
        new DumpListener() {
          @Override
          public void event(long epochMillis, boolean fromTable, RouteEvent event) {
            if (event instanceof RouteEvent.Announce announce) {
              announce.routes().stream()
                  .filter(route -> route.prefix().family() == Family.IPV4)
                  .forEach(route -> routes.putIfAbsent(route.prefix(), announce.attributes()));
            }
          }

          @Override
          public void warning(String text) {
            throw new LabException(file + ": " + text);
          }
        });
  }

  int prefixes() {
    return routes.size();
  }

  static long asn(int neighbor) {
    return FIRST_AS + neighbor;
  }

  /** The neighbours, as the agent's configuration lists them. */
  static String listed(int neighbors) {
    return IntStream.range(0, neighbors)
        .mapToObj(
            i ->
                "{address: "
                    + SealedBench.neighbor(i).address()
                    + ", asn: "
                    + asn(i)
                    + ", role: provider}")
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private static PathAttributes from(int neighbor, PathAttributes seen) {
    AsPath.Builder path = new AsPath.Builder().add(asn(neighbor));
    for (AsPath.Segment segment : seen.asPath().segments()) {
      path.segment(segment.type());
      segment.asns().forEach(path::add);
    }
    return new PathAttributes(
        seen.origin(),
        path.build(),
        SealedBench.neighbor(neighbor).address(),
        seen.med(),
        PathAttributes.ABSENT,
        seen.communities(),
        seen.largeCommunities(),
        seen.others());
  }

  /** One neighbour's Peer Up and table, with one route in each BMP message. */
  ByteBuffer messages(int neighbor) {
    Peer peer = SealedBench.neighbor(neighbor);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(BmpMessages.peerUp(peer, asn(neighbor), IpAddress.parse("192.0.2.1"), 65004));
    routes.forEach(
        (prefix, seen) ->
            out.writeBytes(
                BmpMessages.announce(peer, asn(neighbor), View.PRE, from(neighbor, seen), prefix)));
    return ByteBuffer.allocateDirect(out.size()).put(out.toByteArray()).flip();
  }

  List<ByteBuffer> stream(int neighbors) {
    return Stream.concat(
            Stream.of(ByteBuffer.wrap(BmpMessages.initiation("edge", "a benchmark"))),
            IntStream.range(0, neighbors).mapToObj(this::messages))
        .toList();
  }

  static void send(List<ByteBuffer> stream, Socket socket) throws IOException {
    for (ByteBuffer part : stream) {
      for (ByteBuffer left = part.duplicate(); left.hasRemaining(); ) {
        socket.getChannel().write(left);
      }
    }
  }

  /** Of the routes of so many neighbours. */
  Tally expected(int neighbors) {
    Tally tally = new Tally();
    for (int i = 0; i < neighbors; i++) {
      int neighbor = i;
      routes.forEach(
          (prefix, seen) ->
              tally.add(
                  SealedBench.neighbor(neighbor).address().toString(),
                  prefix.toString(),
                  from(neighbor, seen).asPath().toString()));
    }
    return tally;
  }

  /** A count of routes, and a digest that does not depend on their order. */
  static final class Tally {
    private long routes;
    private long digest;

    void add(String peer, String prefix, String asPath) {
      CRC32 crc = new CRC32();
      crc.update((peer + " " + prefix + " " + asPath).getBytes(UTF_8));
      routes++;
      digest += crc.getValue();
    }

    /** Takes JSON objects, in one array or one after another, with these three fields. */
    static Tally of(InputStream json, String peer, String prefix, String asPath)
        throws IOException {
      Tally tally = new Tally();
      try (MappingIterator<JsonNode> items =
          new ObjectMapper().readerFor(JsonNode.class).readValues(json)) {
        items.forEachRemaining(
            item -> {
              if (item.has(prefix)) {
                tally.add(
                    item.get(peer).asText(), item.get(prefix).asText(), item.path(asPath).asText());
              }
            });
      }
      return tally;
    }

    void check(String program, Tally expected) {
      SealedBench.check(
          routes == expected.routes && digest == expected.digest,
          program
              + " has "
              + routes
              + " routes of "
              + expected.routes
              + ", with digest "
              + digest
              + " for "
              + expected.digest);
    }
  }
}
